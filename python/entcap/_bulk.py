# mypy: enable-incomplete-feature=Unpack
"""Snapshots in bulk, as NumPy arrays."""

from typing import Any, Optional

from . import _core
from ._keywords import PolicyName, QuestionKeywords, Solver
from ._messages import input_error, optional_module, warn
from ._question import AnyNetwork, ask
from ._signatures import Unpack, spelt_out


@spelt_out
def draw_snapshots(network: AnyNetwork, count: int, *, seed: int = 1,
                   **question: Unpack[QuestionKeywords]) -> Any:
    """An array of random snapshots, with a row for each and a column for each link.

    >>> draw_snapshots("chain:3", 1000, p=0.5, q=0.9).shape
    (1000, 2)
    """
    numpy = optional_module("numpy", "python3-numpy")
    asked = ask(network, question)
    rows = _core.draw_snapshots(asked.question, dict(count=count, seed=seed))
    return numpy.frombuffer(rows, numpy.intc).reshape(int(count), len(asked.question.full_snapshot()))


@spelt_out
def route_many(network: AnyNetwork, snapshots: Any, *, policy: PolicyName = "optimal",
               solver: Solver = "paths", time_limit: Optional[float] = None, threads: int = 0,
               **question: Unpack[QuestionKeywords]) -> Any:
    """An array with the capacity of each row of `snapshots`, as route() would give it.

    A row that was not proven within the time limit, which is for all rows, gets NaN and a warning.

    >>> route_many("chain:3", [[1, 1], [1, 0]], p=0.5, q=0.9).round(6).tolist()
    [0.9, 0.0]
    """
    numpy = optional_module("numpy", "python3-numpy")
    asked = ask(network, question)
    parts = snapshots if isinstance(snapshots, (list, tuple)) else [snapshots]
    if any(isinstance(part, numpy.ma.MaskedArray) and part.mask.any() for part in parts):
        raise input_error("the snapshots have masked counts: fill them, or leave their rows out")
    given = numpy.asarray(snapshots)
    links = len(asked.question.full_snapshot())
    if given.ndim != 2 or given.shape[1] != links:
        raise input_error(f"the snapshots need the shape (rows, {links}), not {given.shape}")
    if given.dtype.kind not in "biuf":
        raise input_error(f"the snapshots must hold numbers, not {given.dtype}")
    with numpy.errstate(invalid="ignore"):
        rows = numpy.ascontiguousarray(given, numpy.intc)
    if not numpy.can_cast(given.dtype, numpy.intc) and not numpy.array_equal(rows, given):
        row = int(numpy.nonzero(rows != given)[0][0])
        raise input_error(f"row {row} is not made of numbers of pairs: {given[row].tolist()}")
    values = numpy.frombuffer(_core.route_many(asked.question, rows, dict(
        policy=policy, solver=solver, time_limit=time_limit, threads=threads)))
    if unproven := int(numpy.isnan(values).sum()):
        warn(f"{unproven} of the snapshots were not proven in time, and are NaN")
    return values
