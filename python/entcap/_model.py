"""Mixed-integer programs: solved by CBC, or written for another solver."""

import math
import os
from typing import Any, Literal, Mapping, Optional, Sequence, Union

from . import _core
from ._expression import Constraint, Expression, Operand, Polynomial, Variable, as_expression
from ._keywords import FilePath
from ._messages import input_error
from ._record import Record

Values = Union[Sequence[float], Mapping[Variable, float]]


class Solution(Record):
    """`objective` is None if no solution was found. `solution[x]` is the value of an expression."""

    status: Literal["optimal", "infeasible", "unbounded", "time-limit", "node-limit"]
    objective: Optional[float]
    bound: float
    values: list[float]
    nodes: int
    _shown = ("status", "objective", "bound")
    _model: "Model"

    def __getitem__(self, expression: Operand) -> float:
        terms, values = self._model._terms_of(expression), self._fields["values"]
        if self.objective is None:
            raise input_error(f"there is no solution: the status is {self.status}")
        if any(i >= len(values) for key in terms for i in key):
            raise input_error("the expression has a variable that was added after the solve")
        return math.fsum(a * math.prod(values[i] for i in key) for key, a in terms.items())


class Model:
    """A mixed-integer program, with linear or quadratic constraints and objective.

    >>> model = Model("knapsack")
    >>> tent, water = model.add_binary("tent"), model.add_continuous("water", 0, 4)
    >>> model.add_constraint(3 * tent + water <= 5, "weight")
    0
    >>> model.maximize(10 * tent + 2 * water)
    >>> model.solve()[water]
    2.0
    """

    def __init__(self, name: str = "") -> None:
        self._adopt(_core.Model(name))

    def _adopt(self, core: _core.Model) -> "Model":
        self._core = core
        self.variables = [Variable(self, i, row[0]) for i, row in enumerate(core.variables())]
        return self

    def _terms_of(self, operand: Operand) -> Polynomial:
        expression = as_expression(operand)
        if expression._model is not None and expression._model is not self:
            raise input_error("the expression has variables of another model")
        return expression._terms

    def _listed(self, values: Values) -> list[float]:
        if not isinstance(values, Mapping):
            return list(values)
        listed = [0.0] * len(self.variables)
        for variable, value in values.items():
            self._terms_of(variable)
            listed[variable.index] = value
        return listed

    def _add(self, name: str, lower: float, upper: float, integer: bool) -> Variable:
        index = self._core.add_variable(name, lower, upper, integer)
        self.variables.append(Variable(self, index, name))
        return self.variables[-1]

    def add_continuous(self, name: str, lower: float = 0, upper: float = math.inf) -> Variable:
        """Adds a real variable. Names are for people: any text will do."""
        return self._add(name, lower, upper, False)

    def add_integer(self, name: str, lower: float = 0, upper: float = math.inf) -> Variable:
        """Adds a whole variable. The bounds are rounded inward."""
        return self._add(name, lower, upper, True)

    def add_binary(self, name: str) -> Variable:
        """Adds a variable that is 0 or 1."""
        return self._add(name, 0, 1, True)

    def add_constraint(self, constraint: Constraint, name: str = "") -> int:
        """Adds a constraint such as `x + y <= 1`, and returns its index."""
        if not isinstance(constraint, Constraint):
            raise TypeError(f"expected a constraint on variables, not {constraint!r}")
        return self._core.add_constraint(name, constraint.lower, self._terms_of(constraint.body),
                                         constraint.upper)

    def minimize(self, objective: Operand) -> None:
        """Replaces the objective."""
        self._core.set_objective(False, self._terms_of(objective))

    def maximize(self, objective: Operand) -> None:
        """Replaces the objective."""
        self._core.set_objective(True, self._terms_of(objective))

    @property
    def name(self) -> str:
        return self._core.name()

    @property
    def objective(self) -> Expression:
        return Expression(self._core.objective()[1], self)

    @property
    def constraints(self) -> list[Constraint]:
        return [Constraint(Expression(body, self), lower, upper)
                for _, lower, body, upper in self._core.constraints()]

    def violations(self, values: Values) -> list[str]:
        """What a candidate solution breaks. A variable that a dict leaves out is 0."""
        return self._core.violations(self._listed(values))

    def solve(self, *, time_limit: Optional[float] = None, node_limit: Optional[int] = None,
              start: Values = ()) -> Solution:
        """Solves a linear model by CBC. `start` is a feasible solution to improve on."""
        answer = self._core.solve(dict(time_limit=time_limit, node_limit=node_limit),
                                  self._listed(start))
        fields = ("status", "objective", "bound", "values", "nodes")
        solution = Solution._of(dict(zip(fields, answer)))
        vars(solution)["_model"] = self
        return solution

    def write(self, path: FilePath, comment: str = "") -> None:
        """Writes a .lp, .mps or .nl file, atomically."""
        self._core.write(os.fsencode(path), comment)

    def __repr__(self) -> str:
        return (f"<Model {self.name!r}: {len(self.variables)} variables, "
                f"{len(self._core.constraints())} constraints>")

    def __getstate__(self) -> tuple[Any, ...]:
        core = self._core
        return core.name(), core.variables(), core.constraints(), core.objective()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        name, variables, constraints, objective = state
        core = _core.Model(name)
        for variable in variables:
            core.add_variable(*variable)
        for constraint in constraints:
            core.add_constraint(*constraint)
        core.set_objective(*objective)
        self._adopt(core)
