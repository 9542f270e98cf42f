"""Sweeps over the edges of a border."""

import numpy as np


def absorb(
    const int[::1] starts, const int[::1] targets, const int[::1] border, const int[::1] groups, int[::1] blocks,
    int reach
):
    """Gives each border node in turn to a block, if no block that it meets is more than `reach` from that one.

    `groups` maps nodes to groups that move as one, and `blocks` maps groups to blocks, with -1 for none yet. Each
    border node is a group of its own. Loose groups, which have no block and are no border nodes, are marked -2 and
    follow the first border node that is absorbed beside them.
    """
    cdef int place, node, block, lowest, highest, k
    with nogil:
        for place in range(border.shape[0]):
            node, lowest, highest = border[place], blocks.shape[0], -1
            for k in range(starts[node], starts[node + 1]):
                block = blocks[groups[targets[k]]]
                if block >= 0:
                    lowest, highest = min(lowest, block), max(highest, block)
                    if highest - lowest > 2 * reach:
                        break
            if 0 <= highest - lowest <= 2 * reach:
                block = blocks[groups[node]] = (lowest + highest) // 2
                for k in range(starts[node], starts[node + 1]):
                    if blocks[groups[targets[k]]] == -2:
                        blocks[groups[targets[k]]] = block


def contacts(const int[::1] starts, const int[::1] targets, const int[::1] border, const int[::1] blocks, int count):
    """How many border nodes meet each block, and how many blocks each border node meets. `blocks` is by node."""
    cdef int[::1] by_block = np.zeros(count, np.int32), by_node = np.zeros(border.shape[0], np.int32)
    cdef int[::1] last_met = np.full(count, -1, np.int32)
    cdef int place, block, k
    with nogil:
        for place in range(border.shape[0]):
            for k in range(starts[border[place]], starts[border[place] + 1]):
                block = blocks[targets[k]]
                if block >= 0 and last_met[block] != place:
                    last_met[block] = place
                    by_block[block] += 1
                    by_node[place] += 1
    return by_block.base, by_node.base
