"""Checked expressions. Evaluation, model generation and translation all walk these."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import compress
from typing import NamedTuple, TypeAlias

from ...base.arithmetic.functions import FUNCTIONS, LIBRARY_QUERIES, RANDOM_FUNCTIONS, Function
from ...base.diagnostics import Location
from ..data.symbols import Set, Symbol, Variable

TOTAL_FUNCTIONS = frozenset(
    """= <> < <= > >= not and or xor imp eqv abs min max sqr sign round floor ceil trunc frac ifthen mapval exp
    sin cos arctan tanh errorf sigmoid""".split()
)
"""These have a value for every number."""

# What an expression may contain, as the bits of its `traits`.
UNKNOWN = 1  # A variable of the model.
INDEXED_DATA = 2  # A stored value that has indices.
QUERY = 4
SUM = 8  # A chain of terms, or a reduction.
REDUCTION = 16
RISK = 32  # An operation that may fail, or has an effect.
RISK_BY_INDEX = 64  # One that may fail for some values of indexed data.


@dataclass(eq=False, slots=True)
class Index:
    """One controlled position: it takes each label of its domain in turn."""

    name: str
    over: Set | None
    """A set known to hold all its labels; None if any label may occur."""


@dataclass(slots=True)
class Label:
    number: int
    text: str = field(default="", compare=False)
    """Given for a label that is only compared, since that may have no number."""


class Shift(NamedTuple):
    """A lag or a lead along an ordered set."""

    origin: Index | SoleMember
    along: Set
    offset: Expression
    is_circular: bool


class SoleMember(NamedTuple):
    """One position of a singleton set's element."""

    set: Set
    position: int


Argument: TypeAlias = Index | Label | Shift | SoleMember


@dataclass(eq=False, slots=True)
class Expression:
    endogenous: bool = field(default=False, init=False)
    """Whether it depends on the variables of a model."""
    traits: int = field(default=0, init=False)

    def children(self) -> tuple[Expression, ...]:
        return ()

    def __post_init__(self) -> None:
        self._gather(0, self.children())

    def _gather(self, traits: int, children: Iterable[Expression]) -> None:
        for child in children:
            traits |= child.traits
        self.traits, self.endogenous = traits, traits & UNKNOWN != 0


def _risk_of(operands: Iterable[Expression]) -> int:
    """Of an operation that is undefined for some values of these operands."""
    traits = 0
    for operand in operands:
        if not operand.endogenous:
            traits |= RISK | RISK_BY_INDEX if operand.traits & INDEXED_DATA else RISK
    return traits


def may_divide_by_zero(sign: str, operand: Expression) -> bool:
    return sign == "/" and not (isinstance(operand, Constant) and abs(operand.value) > 0)


def _offsets(arguments: tuple[Argument, ...]) -> tuple[Expression, ...]:
    offsets: tuple[Expression, ...] = ()
    for argument in arguments:
        if type(argument) is Shift:
            offsets += (argument.offset,)
    return offsets


@dataclass(eq=False, slots=True)
class Constant(Expression):
    value: float

    def __post_init__(self) -> None:
        """There are no traits to gather, and constants are many."""


@dataclass(eq=False, slots=True)
class Truth(Constant):
    """`yes` or `no`, which take part in set arithmetic."""

    compared: tuple[Label, ...] = ()
    """The two quoted labels of the `sameAs` that it came from. In a port, one may be an argument."""


@dataclass(eq=False, slots=True, init=False)
class Reference(Expression):
    """A stored value: a parameter, membership of a set, or an attribute."""

    symbol: Symbol
    attribute: str
    arguments: tuple[Argument, ...]

    def __init__(self, symbol: Symbol, attribute: str, arguments: tuple[Argument, ...]) -> None:
        """Written out, since half of a program's nodes are these."""
        self.symbol, self.attribute, self.arguments = symbol, attribute, arguments
        self.endogenous, self.traits = False, INDEXED_DATA if arguments else 0
        for argument in arguments:
            if type(argument) is Shift:
                self.traits |= argument.offset.traits

    def children(self) -> tuple[Expression, ...]:
        return _offsets(self.arguments)


@dataclass(eq=False, slots=True)
class Unknown(Expression):
    """A variable in an equation."""

    variable: Variable
    arguments: tuple[Argument, ...]

    def __post_init__(self) -> None:
        self._gather(UNKNOWN, self.children())

    def children(self) -> tuple[Expression, ...]:
        return _offsets(self.arguments)


@dataclass(eq=False, slots=True)
class Terms(Expression):
    """Operands added or subtracted from left to right, starting from zero."""

    operators: tuple[str, ...]
    operands: tuple[Expression, ...]
    at: Location

    def __post_init__(self) -> None:
        self._gather(SUM, self.operands)

    def children(self) -> tuple[Expression, ...]:
        return self.operands


@dataclass(eq=False, slots=True)
class Factors(Expression):
    """Operands multiplied or divided from left to right. The first operator is `*`."""

    operators: tuple[str, ...]
    operands: tuple[Expression, ...]
    places: tuple[Location, ...]

    def __post_init__(self) -> None:
        divisors = compress(self.operands, map(may_divide_by_zero, self.operators, self.operands))
        self._gather(_risk_of(divisors) if "/" in self.operators else 0, self.operands)

    def children(self) -> tuple[Expression, ...]:
        return self.operands


@dataclass(eq=False, slots=True)
class Call(Expression):
    """An entry of the function table. `and` and `ifthen` evaluate only the operands that they need."""

    function: Function
    operands: tuple[Expression, ...]
    at: Location

    def __post_init__(self) -> None:
        self._gather(0, self.operands)
        if not self.endogenous and self.function.name not in TOTAL_FUNCTIONS:
            self.traits |= _risk_of(self.operands)

    def children(self) -> tuple[Expression, ...]:
        return self.operands


@dataclass(eq=False, slots=True)
class StrictAnd(Call):
    """An `and` of which the value matters. Both operands are evaluated, since `0 and NA` is NA."""


@dataclass(eq=False, slots=True)
class Query(Expression):
    """A function of the run's state: a random number, the time, the count of errors."""

    name: str
    operands: tuple[Expression, ...]
    at: Location

    def __post_init__(self) -> None:
        self._gather(QUERY | RISK, self.operands)

    def children(self) -> tuple[Expression, ...]:
        return self.operands


@dataclass(eq=False, slots=True)
class Conditional(Expression):
    """`value$condition`: zero where the condition fails, and there the value is never evaluated."""

    value: Expression
    condition: Expression

    def children(self) -> tuple[Expression, ...]:
        return self.value, self.condition


@dataclass(eq=False, slots=True)
class SparseProduct(Conditional):
    """A product that may fail, under the condition that its own factors imply; see `sparse_products`."""


class Domain(NamedTuple):
    """The tuples that new indices run over: those in every set of `memberships` that meet the condition."""

    indices: tuple[Index, ...]
    memberships: tuple[Reference, ...]
    condition: Expression | None
    at: Location

    def expressions(self) -> tuple[Expression, ...]:
        return (*self.memberships, self.condition) if self.condition else self.memberships


@dataclass(eq=False, slots=True)
class Reduction(Expression):
    """`sum`, `prod`, `smin`, `smax`, `sand` or `sor`."""

    operation: str
    domain: Domain
    body: Expression

    def __post_init__(self) -> None:
        self._gather(SUM | REDUCTION, self.children())

    def children(self) -> tuple[Expression, ...]:
        return *self.domain.expressions(), self.body


@dataclass(eq=False, slots=True)
class Position(Expression):
    """`ord`: where a label stands in a set, counted from one."""

    argument: Argument
    within: Set


@dataclass(eq=False, slots=True)
class Cardinality(Expression):
    symbol: Symbol


@dataclass(eq=False, slots=True)
class LabelProperty(Expression):
    """`val`, `len` or `uel` of a label; or `char`, the code of its character at `place`."""

    name: str
    argument: Argument
    place: Expression
    at: Location
    texts_of: Set | None = None
    """If given, the label's element text in this set takes the label's place."""

    def __post_init__(self) -> None:
        self._gather(RISK, self.children())

    def children(self) -> tuple[Expression, ...]:
        return (self.place,)


@dataclass(eq=False, slots=True)
class SameLabel(Expression):
    left: Argument
    right: Argument
    pairs: Reference | None = None
    """The same test as membership of the diagonal, which a join can use."""

    def children(self) -> tuple[Expression, ...]:
        return _offsets((self.left, self.right))


REDUCTIONS = {
    "sum": ("+", 0.0),
    "prod": ("*", 1.0),
    "smin": ("min", float("inf")),
    "smax": ("max", float("-inf")),
    "sand": ("and", 1.0),
    "sor": ("or", 0.0),
}
"""The function that each reduction repeats, and its value over no elements."""


def walk(*roots: Expression) -> Iterator[Expression]:
    """The expressions and all that they contain, in source order."""
    pending = list(reversed(roots))
    while pending:
        expression = pending.pop()
        yield expression
        pending += expression.children()[::-1]


def parts_with(trait: int, *roots: Expression) -> list[Expression]:
    """The parts that have this trait, in no special order."""
    parts = [root for root in roots if root.traits & trait]
    for part in parts:
        parts += [child for child in part.children() if child.traits & trait]
    return parts


def may_fail(expression: Expression) -> bool:
    return expression.traits & RISK != 0


def random_draws(*roots: Expression) -> int:
    """How many calls of random functions are written in the expressions."""
    count = 0
    for part in parts_with(QUERY, *roots):
        count += isinstance(part, Query) and (part.name in RANDOM_FUNCTIONS or part.name in LIBRARY_QUERIES)
    return count


def conjuncts(condition: Expression | None) -> list[Expression]:
    """The parts of a condition that must all hold, in the order in which they are tested."""
    if type(condition) is Reference:
        return [condition]
    parts, pending = [], [condition] if condition else []
    while pending:
        part = pending.pop()
        if isinstance(part, Conditional):
            pending += part.children()
        elif is_lazy_and(part):
            pending += reversed(part.children())
        else:
            parts.append(part)
    return parts


def is_lazy_and(expression: Expression) -> bool:
    return type(expression) is Call and expression.function.name == "and"


def limited(expression: Expression, limits: Mapping[Variable, Set]) -> Expression:
    """The expression with each of these variables confined to the members of its set."""
    match expression:
        case Unknown() if expression.variable in limits:
            return Conditional(expression, Reference(limits[expression.variable], "", expression.arguments))
        case Terms() | Factors() | Call() if expression.endogenous:
            return replace(expression, operands=tuple(limited(operand, limits) for operand in expression.operands))
        case Conditional():
            return replace(expression, value=limited(expression.value, limits))
        case Reduction():
            return replace(expression, body=limited(expression.body, limits))
    return expression


def call(name: str, at: Location, *operands: Expression) -> Expression:
    return Call(FUNCTIONS[name], operands, at)


def conjunction(parts: list[Expression], at: Location) -> Expression | None:
    if len(parts) < 2:
        return parts[0] if parts else None
    return reduce(lambda left, right: call("and", at, left, right), parts)


def difference(left: Expression, right: Expression, at: Location) -> Expression:
    return Terms(("+", "-"), (left, right), at)
