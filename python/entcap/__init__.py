"""How many entangled pairs per time slot can a quantum network deliver?

>>> import entcap
>>> network = entcap.read("grid:3x3", p=0.6, q=0.9)
>>> round(entcap.capacity(network).capacity, 4)
0.378

Keywords are named as the program's flags, and the attributes of results as its JSON fields.
"""

from ._bulk import draw_snapshots, route_many
from ._compute import capacity, ceilings, plan, region, route, upgrades
from ._core import version as __version__
from ._exchange import collect, export, snapshot_model
from ._experiments import ExperimentResults, Mean, Point, PointRate, run
from ._expression import Constraint, Expression, Variable, quicksum
from ._keywords import CapacityKeywords, NetworkKeywords, QuestionKeywords, RunKeywords
from ._messages import EntcapError, EntcapWarning, Error, InputError
from ._model import Model, Solution
from ._network import Demand, Link, Network, Node, parse, read
from ._networkx import from_networkx
from ._policy import evaluate
from ._record import Record
from ._results import (
    Bin, CapacityResult, Ceilings, Collection, Corner, Cut, DemandRate, Evaluation, Export, Interval,
    LinkUpgrade, LostSnapshot, Path, Plan, Region, RepeaterUpgrade, Routing, Swap, Unsettled,
    Upgrades, WeightedShare,
)

__all__ = [
    "Bin", "CapacityKeywords", "CapacityResult", "Ceilings", "Collection", "Constraint", "Corner",
    "Cut", "Demand", "DemandRate", "EntcapError", "EntcapWarning", "Error", "Evaluation",
    "ExperimentResults", "Export", "Expression", "InputError", "Interval", "Link", "LinkUpgrade",
    "LostSnapshot", "Mean", "Model", "Network", "NetworkKeywords", "Node", "Path", "Plan", "Point",
    "PointRate", "QuestionKeywords", "Record", "Region", "RepeaterUpgrade", "Routing", "RunKeywords",
    "Solution", "Swap", "Unsettled", "Upgrades", "Variable", "WeightedShare", "__version__",
    "capacity", "ceilings", "collect", "draw_snapshots", "evaluate", "export", "from_networkx",
    "parse", "plan", "quicksum", "read", "region", "route", "route_many", "run", "snapshot_model",
    "upgrades",
]
