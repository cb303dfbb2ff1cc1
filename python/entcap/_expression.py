"""Linear and quadratic expressions, and constraints on them."""

import math
import numbers
from typing import Iterable, Mapping, Optional, Protocol, Union

from ._messages import input_error

# A coefficient for each sorted tuple of no, one or two variables.
Polynomial = dict[tuple[int, ...], float]
Operand = Union["Expression", float]


class _Model(Protocol):
    variables: list["Variable"]


class Expression:
    """A polynomial of degree two at most. Build it with +, -, *, / and ** 2.

    <=, >= and == give a Constraint. For long sums, quicksum() is faster than sum().
    """

    # Makes NumPy's scalars leave the operators to this class.
    __array_priority__ = 100

    def __init__(self, terms: Optional[Polynomial] = None, model: Optional[_Model] = None) -> None:
        self._terms = terms or {}
        self._model = model

    def __add__(self, other: Operand) -> "Expression":
        if not _is_operand(other):
            return NotImplemented
        return quicksum((self, other))

    __radd__ = __add__

    def __neg__(self) -> "Expression":
        return self * -1

    def __pos__(self) -> "Expression":
        return self

    def __sub__(self, other: Operand) -> "Expression":
        if not _is_operand(other):
            return NotImplemented
        return self + -as_expression(other)

    def __rsub__(self, other: Operand) -> "Expression":
        return -self + other

    def __mul__(self, other: Operand) -> "Expression":
        if not _is_operand(other):
            return NotImplemented
        factor = as_expression(other)
        terms: Polynomial = {}
        for left, a in self._terms.items():
            for right, b in factor._terms.items():
                key = tuple(sorted(left + right))
                if len(key) > 2:
                    raise input_error("an expression can be quadratic at most")
                terms[key] = terms.get(key, 0) + a * b
        return Expression(terms, _common_model(self._model, factor._model))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Expression":
        if not isinstance(divisor, numbers.Real):
            return NotImplemented
        return Expression({key: a / float(divisor) for key, a in self._terms.items()}, self._model)

    def __pow__(self, exponent: int) -> "Expression":
        if exponent not in (1, 2):
            raise input_error("the exponent must be 1 or 2")
        return self if exponent == 1 else self * self

    def __le__(self, other: Operand) -> "Constraint":
        return Constraint(self - other, upper=0)

    def __ge__(self, other: Operand) -> "Constraint":
        return Constraint(self - other, lower=0)

    def __eq__(self, other: Operand) -> "Constraint":  # type: ignore[override]
        if not _is_operand(other):
            return NotImplemented
        return Constraint(self - other, 0, 0)

    def __repr__(self) -> str:
        def term(key: tuple[int, ...], coefficient: float) -> str:
            names = [self._model.variables[i].name for i in key] if self._model else []
            shown = [] if key and abs(coefficient) == 1 else [f"{abs(coefficient):g}"]
            return ("- " if coefficient < 0 else "+ ") + "*".join(shown + names)

        text = " ".join(term(key, a) for key, a in self._terms.items() if a != 0)
        return text.removeprefix("+ ") or "0"


class Variable(Expression):
    """A variable of one Model, which makes it. `index` is its place in `Model.variables`."""

    def __init__(self, model: _Model, index: int, name: str) -> None:
        super().__init__({(index,): 1.0}, model)
        self.index = index
        self.name = name

    __hash__ = object.__hash__


class Constraint:
    """lower <= body <= upper. Write a range as `Constraint(x + y, 1, 4)`."""

    def __init__(self, body: Operand, lower: float = -math.inf, upper: float = math.inf) -> None:
        self.body = as_expression(body)
        self.lower = lower
        self.upper = upper

    def __bool__(self) -> bool:
        raise TypeError("a constraint is neither true nor false; "
                        "write `1 <= x <= 4` as Constraint(x, 1, 4)")

    def __repr__(self) -> str:
        if self.lower == self.upper:
            return f"{self.body!r} == {self.upper:g}"
        return (("" if self.lower == -math.inf else f"{self.lower:g} <= ") + repr(self.body)
                + ("" if self.upper == math.inf else f" <= {self.upper:g}"))


def _is_operand(value: object) -> bool:
    return isinstance(value, (Expression, numbers.Real))


def _common_model(first: Optional[_Model], second: Optional[_Model]) -> Optional[_Model]:
    if first is not None and second is not None and first is not second:
        raise input_error("an expression cannot hold variables of two models")
    return first if second is None else second


def as_expression(value: Operand) -> Expression:
    if not _is_operand(value):
        raise TypeError(f"expected an expression or a number, not {type(value).__name__}")
    return value if isinstance(value, Expression) else Expression({(): float(value)})


def quicksum(operands: Iterable[Operand]) -> Expression:
    """The sum, in a time that is linear in its terms."""
    if isinstance(operands, Mapping) and not all(isinstance(key, Expression) for key in operands):
        raise TypeError("quicksum() would add up the keys of a mapping; pass its values()")
    total = Expression()
    for operand in map(as_expression, operands):
        total._model = _common_model(total._model, operand._model)
        for key, coefficient in operand._terms.items():
            total._terms[key] = total._terms.get(key, 0) + coefficient
    return total
