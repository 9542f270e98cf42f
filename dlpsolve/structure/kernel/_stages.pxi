# The sweeps that turn distances along a chain into stages.

cdef enum:
    LONGEST_STEP = 2  # between the positions of neighbours
    EXCESS_PRICE = 2  # so a cut is worth making unless it is half as wide again as the narrowest nearby
    NEARBY = 8  # positions on either side against which a cut counts as narrow


def runners(const int[::1] starts, const int[::1] targets, const int[::1] distances, const int[::1] zone, int goal):
    """The nodes at distance `goal` on the paths that lead furthest, as opposed to side branches of earlier periods.

    `zone` lists, nearest first, all nodes of a search from some distance on.
    """
    cdef int[::1] reach = np.zeros(distances.shape[0], np.int32)
    cdef unsigned char[::1] running = np.zeros(distances.shape[0], np.uint8)
    cdef int place, node, other, k
    with nogil:
        for place in range(zone.shape[0] - 1, -1, -1):
            node = zone[place]
            reach[node] = distances[node]
            for k in range(starts[node], starts[node + 1]):
                if distances[targets[k]] > distances[node]:
                    reach[node] = max(reach[node], reach[targets[k]])
        for place in range(zone.shape[0]):
            node = zone[place]
            if running[node] or distances[node] == distances[zone[0]]:
                running[node] = True
                for k in range(starts[node], starts[node + 1]):
                    other = targets[k]
                    running[other] |= distances[other] > distances[node] and reach[other] == reach[node]
    nodes = np.asarray(zone)
    return nodes[(np.asarray(distances)[nodes] == goal) & running.base[nodes].view(bool)]


def join_sides(int[::1] outward, int[::1] inward, int offset):
    """Moves the distances behind an interface from `inward`, which is then unseen, to `outward`, adding `offset`."""
    cdef int node
    with nogil:
        for node in range(outward.shape[0]):
            outward[node] = inward[node] + offset if inward[node] > 0 else outward[node]
            inward[node] = min(inward[node], UNSEEN)


def chain_positions(const int[::1] outward, int[::1] inward, int offset, int end_ahead, int end_behind):
    """Replaces the distances from the chain's ends, `inward`, by positions counted from the end behind.

    `outward` has the distances from an interface, to which `offset` is added behind it. The two ends lie at the given
    distances from it. Negative distances mark the interface and what cannot be reached without it.
    """
    cdef int node, position
    with nogil:
        for node in range(outward.shape[0]):
            if inward[node] < 0:
                position = 0
            elif outward[node] > offset:
                position = -max(outward[node] - offset - inward[node] + end_behind, 0)
            else:
                position = max(outward[node] - inward[node] + end_ahead, 0)
            inward[node] = position + 2 * end_behind


def ring_positions(const int[::1] outward, int[::1] inward, int circuit):
    """Replaces the distances to an interface, `inward`, by positions counted from it round a ring of this length."""
    cdef int node, position
    with nogil:
        for node in range(outward.shape[0]):
            position = outward[node] - inward[node] + circuit
            inward[node] = position if outward[node] > 0 and inward[node] > 0 and 0 < position < 2 * circuit else 0


def carriers(const int[::1] starts, const int[::1] targets, const int[::1] positions, int span, piece):
    """For each p in 0..span, how many of a piece of the nodes carry the edges that cross from below p to p or above.

    Gives the count of those below, of those above, and of all the nodes at p.
    Neighbours' positions differ by at most 2, but for edges that close a ring, which are left out.
    """
    result = np.zeros((3, span + 1), np.int32)
    cdef int[::1] below = result[0], above = result[1], counts = result[2]
    cdef int node, here, lowest, highest, k, first = piece.start, end = piece.stop
    with nogil:
        for node in range(first, end):
            here = lowest = highest = positions[node]
            counts[here] += 1
            for k in range(starts[node], starts[node + 1]):
                lowest, highest = min(lowest, positions[targets[k]]), max(highest, positions[targets[k]])
            if highest - lowest <= 2 * LONGEST_STEP:
                for k in range(here + 1, highest + 1):
                    below[k] += 1
                for k in range(lowest + 1, here + 1):
                    above[k] += 1
    return result


def narrow_cuts(const int[::1] widths, int spacing):
    """As many cuts as possible, `spacing` or more from each other and from both ends, among the locally narrow."""
    cdef int span = widths.shape[0] - 1, p, k, narrowest
    cdef long long[::1] worth = np.zeros(span + 1, np.int64)  # of the best choice among the cuts up to p
    cdef unsigned char[::1] chosen = np.zeros(span + 1, np.uint8)
    with nogil:
        for p in range(spacing, span - spacing + 1):
            narrowest = widths[p]
            for k in range(max(p - NEARBY, 2 * spacing), min(p + NEARBY, span - 2 * spacing) + 1):
                narrowest = min(narrowest, widths[k])
            worth[p] = max(worth[p - 1], worth[p - spacing] + narrowest + 1 - EXCESS_PRICE * (widths[p] - narrowest))
        p = span - spacing
        while p >= spacing:
            chosen[p] = worth[p] > worth[p - 1]
            p -= spacing if chosen[p] else 1
    return np.flatnonzero(chosen.base)
