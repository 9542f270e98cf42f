"""How much time and memory the method may take. Under `auto` it gives up where `interior` would be faster."""

from dlpsolve.methods.bellman.chain import Chain
from dlpsolve.methods.bellman.parameters import (
    BYTES_PER_ENTRY,
    BYTES_PER_KNOT,
    KNOTS_PER_ITEM,
    LEAST_KNOTS,
    LEAST_WORK,
    MEMORY_SHARE,
    WORK_PER_ITEM,
)
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.resources import available_bytes


def block_overrun(chain: Chain, options: Options) -> str | None:
    """Why the blocks are too large, if they are. A block takes about as many dense pivots as it has rows."""
    (rows, columns), areas = chain.sizes, chain.areas
    largest = int(areas.argmax())
    size = f"block {chain.links.numbers[largest]} has {rows[largest]:,} rows and {columns[largest]:,} columns"
    if int(areas[largest]) * BYTES_PER_ENTRY > _memory(options):
        return f"{size}, too many to hold in memory as a dense matrix"
    if _may_hand_over(options) and areas @ (rows + 1.0) > max(WORK_PER_ITEM * _items(chain), LEAST_WORK):
        return f"the blocks are too large for dense pivots to pay ({size})"
    return None


def knot_budget(chain: Chain, options: Options) -> int:
    """The breakpoints that all the functions together may have."""
    fitting = _memory(options) // BYTES_PER_KNOT
    return min(fitting, max(KNOTS_PER_ITEM * _items(chain), LEAST_KNOTS)) if _may_hand_over(options) else fitting


def _may_hand_over(options: Options) -> bool:
    return options.method == "auto" and not options.value_functions


def _items(chain: Chain) -> int:
    return len(chain.data) + len(chain.c) + len(chain.row_lower)


def _memory(options: Options) -> int:
    return options.memory_limit or int(MEMORY_SHARE * available_bytes())
