"""Bennett's rank-one update of LDL^T, along one path of the tree of fronts."""

from libc.math cimport fabs

from dlpsolve.linalg.ldl.kernel._ldl cimport Factor, Fronts

cdef double LEAST_SHARE = 1e-14  # a pivot that keeps less than this share of itself is rounding noise
cdef double STEEP = 4  # where a pivot grows by more, Bennett's formula for L cancels


def change_pivot(Factor factor, int front, int position, double change, double[::1] work, double[::1] local):
    """Adds `change` to the diagonal entry at `position`, a pivot of `front`. See `change_column` for the rest."""
    cdef long touched
    with nogil:
        work[position] = 1
        touched = climb(&factor.tree, front, change, &work[0], &local[0])
    return touched


def change_column(Factor factor, int front, int column, double theta, double[::1] work, double[::1] local):
    """Gives a new `theta` to the eliminated column of that number, which `front` assembles.

    `work` has an entry for each pivot and one more, and is zero before and after; `local` fits the widest front.
    Returns the number of entries of L and D that changed, or -1 if a pivot was lost and the factor is now useless.
    """
    cdef Fronts* tree = &factor.tree
    cdef int k
    cdef long touched
    with nogil:
        for k in range(tree.entry_start[column], tree.entry_start[column + 1]):
            work[tree.position[tree.entry_slot[k]]] = tree.entry_value[k]
        touched = climb(tree, front, theta - tree.theta[column], &work[0], &local[0])
        tree.theta[column] = theta
    return touched


cdef long climb(Fronts* tree, int front, double gamma, double* u, double* local) noexcept nogil:
    """Adds gamma u u', where u is zero outside the front's rows, and leaves u zero."""
    cdef int first, count, size, k
    cdef const int* updated
    cdef double* column
    cdef long touched = 0
    cdef bint lost = False
    while front >= 0:
        first, updated = tree.pivot_start[front], tree.update_slot + tree.update_start[front]
        count = tree.pivot_start[front + 1] - first
        size = count + tree.update_start[front + 1] - tree.update_start[front]
        for k in range(count):
            local[k], u[first + k] = u[first + k], 0
        for k in range(count, size):
            local[k] = u[tree.position[updated[k - count]]]
        column = tree.factor + tree.panel_start[front]
        for k in range(count):
            if local[k] != 0 and not lost:
                lost = not update_pivot(tree.pivot + first + k, column, local + k, size - k - 1, &gamma)
                touched += size - k
            column += size - k - 1
        for k in range(count, size):
            u[tree.position[updated[k - count]]] = local[k]
        front = tree.parent[front]
    return -1 if lost else touched


cdef inline bint update_pivot(double* pivot, double* column, double* u, int length, double* gamma) noexcept nogil:
    """Steps 2 to 7 of the paper's section 5, for the pivot at u[0] and its column of L."""
    cdef double head = u[0], old = pivot[0], new = old + gamma[0] * head * head, below
    cdef int j
    if not new / old > LEAST_SHARE:
        return False
    cdef double beta = gamma[0] * head / new, shrink = old / new
    pivot[0], gamma[0] = new, gamma[0] * shrink
    if fabs(new) > STEEP * fabs(old):
        for j in range(length):
            below = u[j + 1]
            u[j + 1] = below - head * column[j]
            column[j] = shrink * column[j] + beta * below
    else:
        for j in range(length):
            u[j + 1] -= head * column[j]
            column[j] += beta * u[j + 1]
    return True
