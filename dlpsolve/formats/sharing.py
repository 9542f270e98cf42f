"""Which of a declared partition's top-level blocks a rank builds."""


def own_blocks(blocks: int, share: tuple[int, int] | None) -> range:
    rank, ranks = share or (0, 1)
    return range(blocks * rank // ranks, blocks * (rank + 1) // ranks)
