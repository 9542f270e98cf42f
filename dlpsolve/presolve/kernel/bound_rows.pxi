# Frameworks write many bounds as rows. Such a row concerns only its column, so the threads take a share of the columns
# each, with a stack of steps for it. These stacks go on the whole one as a single step.

cdef enum:
    MOST_SHARES = 256

cdef struct BoundRows:  # followed by each share's last step
    int shares, threads

cdef struct Share:
    Steps steps
    Py_ssize_t rows  # first those that it has, and then those that it has removed

cdef struct Removal:
    Problem* problem
    Share* shares
    int count

cdef struct Restoration:
    const BoundRows* step
    Solution* solution


cdef int remove_bound_rows(Problem* p) except -1 nogil:
    """On the model as loaded, in which every line counts as queued and the rows with one entry are `chosen`.

    What it leaves, `examine_row` will see.
    """
    cdef int k, count = min(p.entry_count // LIST_WORK, <Py_ssize_t>MOST_SHARES)
    if not count:
        return 0
    cdef Removal removal = Removal(p, <Share*>take(&p.arena, count * sizeof(Share)), count)
    cdef size_t room
    memset(removal.shares, 0, count * sizeof(Share))
    run_tasks(count_bound_rows, &removal, count, p.threads)
    for k in range(count):  # a task could not report a lack of memory
        room = removal.shares[k].rows * aligned(sizeof(Header) + sizeof(SingletonRow))
        if room:
            removal.shares[k].steps.arena = Arena(<char*>take(&p.steps.arena, room), room, 0, NULL)
    run_tasks(remove_share, &removal, count, p.threads)
    room = sizeof(BoundRows) + count * sizeof(Header*)
    cdef BoundRows* step = <BoundRows*>push(p.steps, postsolve_bound_rows, room, 0)
    step.shares, step.threads = count, p.threads
    for k in range(count):
        (<Header**>(step + 1))[k] = removal.shares[k].steps.last
        p.removed_lines += removal.shares[k].rows
    return 0


cdef inline Py_ssize_t first_of_share(const Removal* removal, int share) noexcept nogil:
    """Its first entry, which begins a column. The entries are still in the order of their columns."""
    cdef const Problem* p = removal.problem
    cdef Py_ssize_t e = p.entry_count * share // removal.count
    return p.columns[p.entries[e].column].slots[0] if e < p.entry_count else e


cdef void count_bound_rows(void* context, int share) noexcept nogil:
    cdef Removal* removal = <Removal*>context
    cdef const Problem* p = removal.problem
    cdef Py_ssize_t e, rows = 0
    for e in range(first_of_share(removal, share), first_of_share(removal, share + 1)):
        rows += p.chosen[p.entries[e].row]
    removal.shares[share].rows = rows


cdef void remove_share(void* context, int share) noexcept nogil:
    cdef Removal* removal = <Removal*>context
    cdef Problem own = removal.problem[0]
    cdef Steps steps = removal.shares[share].steps
    cdef Activity spare
    cdef const Activity* activity
    cdef Py_ssize_t e
    cdef int i
    own.steps, own.removed_lines = &steps, 0
    for e in range(first_of_share(removal, share), first_of_share(removal, share + 1)):
        i = own.entries[e].row
        if own.chosen[i]:
            activity = measure(&own, i, &spare)
            if not reduce_redundant_row(&own, i, activity) and side_without_room(&own, i, activity) == NO_SIDE:
                reduce_singleton_row(&own, i)
    removal.shares[share] = Share(steps, own.removed_lines)


cdef void postsolve_bound_rows(const void* record, Solution* s) noexcept nogil:
    cdef Restoration restoration = Restoration(<const BoundRows*>record, s)
    run_tasks(postsolve_share, &restoration, restoration.step.shares, restoration.step.threads)


cdef void postsolve_share(void* context, int share) noexcept nogil:
    cdef Restoration* restoration = <Restoration*>context
    postsolve_from((<const Header**>(restoration.step + 1))[share], restoration.solution)
