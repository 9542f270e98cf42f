"""The master's steps: first to a z at which the blocks are feasible, and then down f within a box that adapts."""

import math
from typing import NamedTuple

import numpy as np

from dlpsolve.methods.simplex.border import parameters
from dlpsolve.methods.simplex.border.blocks import Blocks, Cut
from dlpsolve.methods.simplex.border.master import Master, Proposal
from dlpsolve.model.arrays import Vector


class Estimate(NamedTuple):
    z: Vector
    error: Vector  # by how much each entry may still be off


def descend(blocks: Blocks, master: Master, z: Vector, share: float) -> Estimate | None:
    """Leaves the blocks solved at the estimate. None where f seems to be infinite everywhere, or to have no least."""
    radius = share * np.maximum(np.abs(z), np.abs(z).mean() or 1.0)
    centre = _first_feasible(blocks, master, z, radius)
    if centre is None:
        return None
    radius = np.maximum(radius, share * np.abs(centre.at))
    heading, misses, null_steps, idle_steps = np.zeros(len(z)), 0, 0, 0
    for _ in range(parameters.PATIENCE * parameters.STEPS_A_COLUMN * (len(z) + 1)):
        proposal = master.step(centre, radius)
        if proposal is None or proposal.fall <= parameters.GAP * (np.abs(master.cost) @ np.abs(centre.at)):
            break
        if misses:
            proposal = _further_inside(master, centre, radius, proposal, misses)
        pivots_before = blocks.simplex.tableau.pivots
        cut = _evaluate(blocks, master, proposal.z, centre.value + parameters.CUTOFF * proposal.fall)
        step, gain = proposal.z - centre.at, -math.inf if cut.is_feasibility else centre.value - cut.value
        misses, null_steps = (misses + 1) * cut.is_feasibility, (null_steps + 1) * (not gain > 0)
        idle_steps = (idle_steps + 1) * (null_steps > 0 and blocks.simplex.tableau.pivots == pivots_before)
        if idle_steps > parameters.IDLE_STEPS:
            break
        at_edge, turns = np.abs(step) >= parameters.EDGE * radius, step * heading < 0
        if not null_steps:
            grows = at_edge & (gain > parameters.GOOD_GAIN * proposal.fall)
            radius = radius * np.select([turns, grows], [parameters.ON_A_TURN, parameters.GROWTH], 1)
            centre, heading = cut, step
        elif null_steps % parameters.NULL_STEPS == 0:
            radius = radius * np.where(at_edge, parameters.SHRINKAGE, 1)
        if radius.max() > parameters.FARTHEST:
            return None
    if blocks.cuts_at(centre.at, math.inf)[0].is_feasibility:
        return None
    return Estimate(centre.at, np.minimum(radius, parameters.FIRST_BOX * (np.abs(centre.at) + radius)))


def _first_feasible(blocks: Blocks, master: Master, z: Vector, radius: Vector) -> Cut | None:
    """Proofs of infeasibility are dear and cut little, so every column that has helped moves on, ever further."""
    while radius.max() < parameters.FARTHEST:
        if master.allows(z, blocks.simplex.tolerance):
            cut = _evaluate(blocks, master, z, math.inf)
            if not cut.is_feasibility:
                return cut
        slopes = np.array([cut.slope for cut in master.cuts]).reshape(-1, len(z))
        helps = (slopes < 0).any(axis=0).astype(float) - (slopes > 0).any(axis=0)
        nearest = master.nearest(np.clip(z + helps * radius, master.lower, master.upper), parameters.REACH * radius)
        if nearest is None and master.cuts:
            return None
        z, radius = z if nearest is None else nearest, parameters.GROWTH * radius
    return None


def _further_inside(master: Master, centre: Cut, radius: Vector, bold: Proposal, misses: int) -> Proposal:
    """Feasibility cuts lie outside a curved boundary, so a step up to them would miss again."""
    inside = master.step(centre, radius, parameters.MARGIN * misses)
    if inside is not None and inside.fall > parameters.GOOD_GAIN * bold.fall:
        return inside
    return Proposal((centre.at + bold.z) / 2, bold.fall / 2)


def _evaluate(blocks: Blocks, master: Master, z: Vector, cutoff: float) -> Cut:
    cuts = blocks.cuts_at(z, cutoff)
    master.cuts += cuts
    return cuts[0]
