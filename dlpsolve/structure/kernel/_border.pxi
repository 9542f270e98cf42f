# Sweeps over the edges of a border.

cdef enum:
    BORDER = 0
    LOOSE = -1


def absorb(
    const int[::1] starts, const int[::1] targets, const int[::1] border, const int[::1] groups, int[::1] blocks
):
    """Gives each border node in turn to the block that it meets, if it meets only one.

    `groups` maps nodes to groups that move as one, and `blocks` groups to blocks, counted from 1. Each border node
    is a group of its own, marked 0. Loose groups, marked -1, follow the first border node absorbed beside them.
    """
    cdef int place, node, block, met, k
    with nogil:
        for place in range(border.shape[0]):
            node, met = border[place], BORDER
            for k in range(starts[node], starts[node + 1]):
                block = blocks[groups[targets[k]]]
                if block > BORDER and block != met:
                    if met != BORDER:
                        met = BORDER
                        break
                    met = block
            if met != BORDER:
                blocks[groups[node]] = met
                for k in range(starts[node], starts[node + 1]):
                    if blocks[groups[targets[k]]] == LOOSE:
                        blocks[groups[targets[k]]] = met


def contacts(const int[::1] starts, const int[::1] targets, const int[::1] border, const int[::1] blocks, int count):
    """How many border nodes meet each block. `blocks` is by node, with 0 for the border."""
    cdef int[::1] counts = np.zeros(count + 1, np.int32), last_met = np.full(count + 1, -1, np.int32)
    cdef int place, block, k
    with nogil:
        for place in range(border.shape[0]):
            for k in range(starts[border[place]], starts[border[place] + 1]):
                block = blocks[targets[k]]
                if block > BORDER and last_met[block] != place:
                    last_met[block] = place
                    counts[block] += 1
    return counts.base[1:]
