"""Runs of the iteration on one model or its auxiliary programs, with one count of iterations and one trace."""

from collections.abc import Iterator
from dataclasses import dataclass

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.certificates import NEARLY_SOLVED, AuxiliaryIterate
from dlpsolve.methods.interior.iterate import Iterate, Measures
from dlpsolve.methods.interior.parameters import CAREFUL, Settings
from dlpsolve.methods.interior.path import Path
from dlpsolve.methods.interior.start import start
from dlpsolve.methods.standard_form import standard_form
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.runtime.hints import Hints
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Step
from dlpsolve.structure.structure import Structure


@dataclass
class Attempts:
    options: Options
    monitor: Monitor
    iterations: int = 0

    def prepare(self, model: Model, structure: Structure, hints: Hints | None = None) -> Iterate:
        monitor, team = self.monitor, self.monitor.team
        form, matrix = standard_form(model, team)
        system = System.of(matrix, form.Q, structure, self.options, monitor.limits, team, True, monitor.spend, hints)
        numbering = system.analysis.numbering
        return Iterate(form if numbering is None else form.renumbered(numbering), system)

    def begin(self, iterate: Iterate, settings: Settings) -> Path:
        start(iterate)
        return Path(iterate, settings, self.options.tolerance)

    def follow(self, path: Path) -> Iterator[Measures]:
        """The iterates' measures. Raises Stopped at a limit, once the caller has seen the last iterate."""
        for number, now in enumerate(path.follow()):
            self.iterations += number > 0
            fields = {"objective": now.objective, "dual objective": now.dual_objective}
            fields |= {
                "primal": now.primal,
                "dual": now.dual,
                "gap": now.gap,
                "step": min(path.primal.alpha, path.dual.alpha),
            }
            self.monitor.emit(Step("interior", self.iterations, fields))
            yield now
            if status := self.monitor.stop(self.iterations):
                raise Stopped(status)
            self.monitor.spend(path.iterate.time)

    def auxiliary_iterates(self, program: Model, structure: Structure) -> Iterator[AuxiliaryIterate]:
        iterate = self.prepare(program, structure)
        for now in self.follow(self.begin(iterate, CAREFUL)):
            if now.error <= NEARLY_SOLVED:
                x, y = iterate.form.point(iterate.x, iterate.y)
                yield AuxiliaryIterate(
                    x, y, now.objective, now.dual_objective, now.primal_residual, now.dual, now.error
                )
