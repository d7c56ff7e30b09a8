"""The parts of a model that are not linear rows. A variable is given by its name or position."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from pareto._converted import ConvertedModel
from pareto._wire import names_in
from pareto.v1 import model_pb2

Key: TypeAlias = str | int
#: A number for each of some variables.
Terms: TypeAlias = Mapping[str, float] | Mapping[int, float]

_FUNCTIONS = {
    "min": model_pb2.FUNCTION_MIN,
    "max": model_pb2.FUNCTION_MAX,
    "abs": model_pb2.FUNCTION_ABS,
    "and": model_pb2.FUNCTION_AND,
    "or": model_pb2.FUNCTION_OR,
}


@dataclass(frozen=True)
class Indicator:
    """`lower <= terms <= upper` must hold while the binary `variable` has `value`."""

    variable: Key
    terms: Terms
    _: KW_ONLY
    lower: float = -math.inf
    upper: float = math.inf
    value: bool = True
    name: str = ""


@dataclass(frozen=True)
class Sos:
    """At most `type` members are nonzero. If that is 2, they are neighbours in the list, or in the
    order of the weights that a mapping gives them."""

    type: Literal[1, 2]
    members: Sequence[Key] | Terms
    _: KW_ONLY
    name: str = ""


@dataclass(frozen=True)
class Function:
    """`result = function(operands)`. "min" and "max" may have a `constant` as a further operand."""

    result: Key
    function: Literal["min", "max", "abs", "and", "or"]
    operands: Key | Sequence[Key]
    _: KW_ONLY
    constant: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Piecewise:
    """The function of `variable` that joins the (x, y) `breakpoints`, and goes on past both ends.
    Either the variable `result` equals it, or it is added to `objective`."""

    variable: Key
    breakpoints: Sequence[tuple[float, float]]
    _: KW_ONLY
    result: Key | None = None
    objective: Key | None = None
    name: str = ""


Construct: TypeAlias = Indicator | Sos | Function | Piecewise


def add_constructs(
    model: model_pb2.Model | ConvertedModel, constructs: Iterable[Construct]
) -> None:
    """Adds all of them, or raises and adds none."""
    message = model.message if isinstance(model, ConvertedModel) else model
    if not isinstance(message, model_pb2.Model):
        raise TypeError(f"constructs cannot be added to a {type(model).__name__}")
    if not (listed := list(constructs)):
        return
    additions = _Additions(message)
    for place, construct in enumerate(listed):
        try:
            additions.add(construct)
        except (TypeError, ValueError) as error:
            raise type(error)(f"constructs[{place}]: {error}") from None
    message.MergeFrom(additions.constraints)
    for objective, term in additions.terms:
        message.objectives[objective].piecewise_terms.append(term)


class _Places:
    def __init__(self, kind: str, names: list[str]) -> None:
        self._kind = kind
        self._count = len(names)
        self._places = {name: place for place, name in enumerate(names)}

    def __call__(self, key: Key) -> int:
        place = self._places.get(key, -1) if isinstance(key, str) else operator.index(key)
        if not 0 <= place < self._count:
            raise ValueError(f"the model has no {self._kind} {key!r}")
        return place


class _Additions:
    def __init__(self, model: model_pb2.Model) -> None:
        objectives, variables = names_in(model)
        self._objective = _Places("objective", objectives)
        self._variable = _Places("variable", variables)
        self.constraints = model_pb2.Model()
        self.terms: list[tuple[int, model_pb2.PiecewiseTerm]] = []

    def add(self, construct: Construct) -> None:
        match construct:
            case Indicator():
                self._add_indicator(construct)
            case Sos(type=kind, members=members, name=name):
                weighted = (
                    members.items()
                    if isinstance(members, Mapping)
                    else [(member, weight) for weight, member in enumerate(members, 1)]
                )
                self.constraints.sets.add(name=name, type=kind, members=self._vector(weighted))
            case Function():
                self._add_function(construct)
            case Piecewise():
                self._add_piecewise(construct)
            case _:
                raise TypeError(f"{construct!r} is no Indicator, Sos, Function or Piecewise")

    def _add_indicator(self, indicator: Indicator) -> None:
        if not hasattr(indicator.terms, "items"):
            raise TypeError("terms takes coefficients by variable, as in {'x': 2}")
        if (indicator.lower, indicator.upper) == (-math.inf, math.inf):
            raise ValueError("an indicator needs lower, upper or both")
        if indicator.value not in (0, 1):
            raise ValueError(f"value is {indicator.value!r}; it must be true or false")
        row = model_pb2.Constraint(
            name=indicator.name,
            terms=self._vector(indicator.terms.items()),
            lower=indicator.lower,
            upper=indicator.upper,
        )
        self.constraints.indicators.add(
            variable=self._variable(indicator.variable), value=bool(indicator.value), constraint=row
        )

    def _add_function(self, function: Function) -> None:
        if function.function not in _FUNCTIONS:
            raise ValueError(f"{function.function!r} is none of {', '.join(_FUNCTIONS)}")
        operands = function.operands
        if isinstance(operands, str) or not isinstance(operands, Iterable):
            operands = [operands]
        self.constraints.functions.add(
            name=function.name,
            function=_FUNCTIONS[function.function],
            result=self._variable(function.result),
            operands=list(map(self._variable, operands)),
            constant=function.constant,
        )

    def _add_piecewise(self, piecewise: Piecewise) -> None:
        variable = self._variable(piecewise.variable)
        breakpoints = [model_pb2.Breakpoint(x=x, y=y) for x, y in piecewise.breakpoints]
        if piecewise.result is not None and piecewise.objective is None:
            self.constraints.functions.add(
                name=piecewise.name,
                function=model_pb2.FUNCTION_PIECEWISE_LINEAR,
                result=self._variable(piecewise.result),
                operands=[variable],
                breakpoints=breakpoints,
            )
        elif piecewise.objective is not None and piecewise.result is None:
            term = model_pb2.PiecewiseTerm(variable=variable, breakpoints=breakpoints)
            self.terms.append((self._objective(piecewise.objective), term))
        else:
            raise ValueError("give either result or objective")

    def _vector(self, terms: Iterable[tuple[Key, float]]) -> model_pb2.SparseVector:
        pairs = list(terms)
        return model_pb2.SparseVector(
            indices=[self._variable(key) for key, _ in pairs], values=[value for _, value in pairs]
        )
