"""The tree of independent blocks: a node has a child for each combination of the next stage's outcomes."""

import math
import operator
from itertools import accumulate

import numpy as np

from dlpsolve.formats.smps.core_file import Core, Target
from dlpsolve.formats.smps.stoch_file import Block
from dlpsolve.formats.smps.tree import Draw, Level, Tree, root
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.names import Numbered


def node_counts(core: Core, blocks: list[Block]) -> list[int]:
    return list(accumulate((_combinations(group) for group in _by_stage(core, blocks)), operator.mul))


def whole(core: Core, blocks: list[Block]) -> Tree:
    tree, groups = _start(core, blocks)
    for stage, group in enumerate(groups, 1):
        above, children = tree.levels[-1], _combinations(group)
        nodes = np.arange(len(above) * children, dtype=np.int32)
        parents = nodes // children
        probabilities = above.probabilities[parents]
        for block in group:
            children //= len(block.outcomes)
            outcomes = nodes // children % len(block.outcomes)
            probabilities *= _probabilities(block)[outcomes]
            tree.draws.append(_draw(core, block, stage, outcomes))
        tree.levels.append(Level(parents, probabilities, Numbered("", len(nodes))))
    return tree


def sampled(core: Core, blocks: list[Block], size: int, generator: np.random.Generator) -> Tree:
    """`size` paths of equal probability. Up to the last stage, paths share their nodes as long as they agree."""
    tree, groups = _start(core, blocks)
    node_of_path = np.zeros(size, np.intp)
    for stage, group in enumerate(groups, 1):
        weights = map(_probabilities, group)
        drawn = [generator.choice(len(p), size, p=p / p.sum()).astype(np.int32) for p in weights]
        history = np.column_stack([node_of_path, *drawn]) if stage < len(groups) else np.arange(size)[:, None]
        _, first, nodes, paths = np.unique(history, True, True, True, axis=0)
        tree.levels.append(Level(node_of_path[first].astype(np.int32), paths / size, Numbered("", len(first))))
        tree.draws.extend(
            _draw(core, block, stage, outcomes[first]) for block, outcomes in zip(group, drawn, strict=True)
        )
        node_of_path = nodes.ravel()
    return tree


def _start(core: Core, blocks: list[Block]) -> tuple[Tree, list[list[Block]]]:
    """The root, and the blocks of each later stage."""
    _check_targets(core, blocks)
    certain, *groups = _by_stage(core, blocks)
    return Tree([root()], [_draw(core, block, 0, np.zeros(1, np.int32)) for block in certain]), groups


def _stage(block: Block) -> int:
    """There is one root, so nothing random is known before the second stage."""
    return max(block.stage, 1) if len(block.outcomes) > 1 else block.stage


def _by_stage(core: Core, blocks: list[Block]) -> list[list[Block]]:
    groups: list[list[Block]] = [[] for _ in range(core.stages)]
    for block in blocks:
        groups[_stage(block)].append(block)
    return groups


def _combinations(group: list[Block]) -> int:
    return math.prod(len(block.outcomes) for block in group)


def _probabilities(block: Block) -> Vector:
    return np.array([outcome.probability for outcome in block.outcomes])


def _check_targets(core: Core, blocks: list[Block]) -> None:
    owners: dict[Target, Block] = {}
    for block in blocks:
        for outcome in block.outcomes:
            for target in outcome.changes:
                if (owner := owners.setdefault(target, block)) is not block:
                    raise outcome.line.error(f"{core.describe(target)} is already random under {quoted(owner.name)}")
                if target.stage < _stage(block):
                    period = quoted(core.periods.names[_stage(block)])
                    raise outcome.line.error(f"{core.describe(target)} is needed before it becomes known in {period}")


def _draw(core: Core, block: Block, stage: int, outcomes: Indices) -> Draw:
    """An outcome need list only where it differs from the block's first."""
    targets = list(dict.fromkeys(target for outcome in block.outcomes for target in outcome.changes))
    first = {target: core.value(target) for target in targets} | block.outcomes[0].changes
    return Draw(stage, outcomes, targets, np.array([list((first | o.changes).values()) for o in block.outcomes]))
