"""Experiments: sweeps, as a table."""

import json
import os
import tempfile
from typing import Any, Mapping, Optional, Union

from . import _core
from ._messages import Progress, input_error, optional_module, reporter
from ._network import FilePath, Network
from ._record import Record


class ExperimentResults(Record):
    """The content of results.json. Each of the `points` has a row of results.csv."""

    name: str
    swept: list[str]
    points: list[Record]
    figures: Optional[list[str]]
    summary: Optional[list[Record]]

    def to_dataframe(self, *, summary: bool = False) -> Any:
        """A pandas DataFrame with the columns of results.csv, or of summary.csv."""
        pandas = optional_module("pandas", "python3-pandas")
        if summary and self.summary is None:
            raise input_error("the experiment has no `average`, and so no summary")
        return pandas.DataFrame([
            {key: value for key, value in row.items() if not isinstance(value, (list, dict))}
            for row in self._fields["summary" if summary else "points"]])

    def __repr__(self) -> str:
        count = len(self._fields["points"])
        return f"ExperimentResults(name={self.name!r}, swept={self.swept}, points=[{count} points])"


def _as_text(experiment: Mapping[str, Any], scratch: str) -> str:
    """YAML takes JSON. A Network goes into a file of its own."""
    def plain(value: Any) -> Any:
        if isinstance(value, Network):
            path = os.path.join(scratch, f"network-{len(os.listdir(scratch))}.yaml")
            value.write(path)
            return {"file": path, "name": value.name or "network"}
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        return value.tolist() if hasattr(value, "tolist") else list(value)

    return json.dumps(experiment, default=plain, ensure_ascii=False, indent=1)


def run(experiment: Union[FilePath, Mapping[str, Any]], output: Optional[FilePath] = None, *,
        fresh: bool = False, dry_run: bool = False, pdf: bool = False, threads: int = 0,
        progress: Progress = None) -> ExperimentResults:
    """Runs an experiment file, or a dict with the same keys, whose `network` may be a Network.

    The folder `output` gets the table, the figures and report.html, and a second run computes only
    what it lacks. Without it, nothing is kept. A point that fails gets a warning and an `error`.

    >>> results = run({"network": "chain:3", "set": {"q": 0.9}, "sweep": {"p": [0.5, 1]}})
    >>> [round(point.capacity, 3) for point in results.points]
    [0.225, 0.9]
    """
    with tempfile.TemporaryDirectory() as scratch, reporter(progress) as report:
        text = _as_text(experiment, scratch) if isinstance(experiment, Mapping) else None
        name = b"experiment" if isinstance(experiment, Mapping) else os.fsencode(experiment)
        options = dict(output=os.fsencode(output or os.path.join(scratch, "results")), fresh=fresh,
                       dry_run=dry_run, pdf=pdf, threads=threads)
        document, table = _core.run(name, text, options, report)
    if output is None and not dry_run:
        table = table.rstrip("\n").rpartition("\n")[0]
    return ExperimentResults._parse(document, table)
