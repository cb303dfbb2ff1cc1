# mypy: enable-incomplete-feature=Unpack
"""Models for external solvers, and their answers."""

import os
from typing import Optional

from . import _core
from ._keywords import FilePath, Form, Format, QuestionKeywords
from ._messages import Progress, input_error, reporter, warn
from ._model import Model
from ._question import AnyNetwork, AnySnapshot, ask
from ._results import Collection, Export
from ._signatures import Unpack, spelt_out


@spelt_out
def export(network: AnyNetwork, output: FilePath, *, snapshot: AnySnapshot = None,
           snapshots: Optional[str] = None, form: Form = "milp", format: Optional[Format] = None,
           seed: int = 1, threads: int = 0, progress: Progress = None,
           **question: Unpack[QuestionKeywords]) -> Export:
    """Writes one snapshot's model to a .lp, .mps or .nl file, or many to a folder.

    snapshot   For a file: the pairs on each link; the default is every channel up.
    snapshots  For a folder: "all", "top:K" or "sample:N". `format` is then "lp", "mps" or "nl".
    form       "milp", "miqcp" or "paths". Only the last states measures and several demands.
    """
    if snapshot is not None and snapshots is not None:
        raise input_error("give `snapshot` for one snapshot or `snapshots` for many, not both")
    asked = ask(network, question)
    path = os.fsencode(output)
    if snapshots is None:
        if format is not None and not os.fspath(output).lower().endswith("." + format.lower()):
            raise input_error(f"the name does not fit the format {format}", os.fspath(output))
        answer = _core.export_one(*asked.at(snapshot), path, form)
    else:
        with reporter(progress) as report:
            answer = _core.export_many(asked.question, path, dict(
                snapshots=snapshots, form=form, format=format, seed=seed, threads=threads), report)
    if form == "miqcp":
        warn("the miqcp form needs a solver for nonconvex quadratic constraints, such as Gurobi or "
             "SCIP; cbc misreads it without an error. The form milp has the same optimum")
    return Export._parse(*answer)


def collect(folder: FilePath, *, time_limit: float = 10, confidence: float = 0.95,
            risk: Optional[float] = None, threads: int = 0, progress: Progress = None) -> Collection:
    """Checks the solutions beside an export's models, and sums them into the capacity.

    A missing or wrong solution gets a warning, and widens the bounds. The time limit is for each.
    """
    with reporter(progress) as report:
        return Collection._parse(*_core.collect(os.fsencode(folder), dict(
            time_limit=time_limit, confidence=confidence, risk=risk, threads=threads), report))


@spelt_out
def snapshot_model(network: AnyNetwork, snapshot: AnySnapshot = None, *, form: Form = "milp",
                   **question: Unpack[QuestionKeywords]) -> tuple[Model, float]:
    """A snapshot's model, to extend or to solve, and the factor of its objective.

    The optimum is the snapshot's capacity times that factor, which is 1 unless the gains are too
    small for solvers' tolerances.

    >>> model, factor = snapshot_model("chain:3", p=0.5, q=0.9)
    >>> round(model.solve().objective / factor, 6)
    0.9
    """
    asked = ask(network, question)
    core, factor = _core.snapshot_model(*asked.at(snapshot), form)
    return Model()._adopt(core), factor
