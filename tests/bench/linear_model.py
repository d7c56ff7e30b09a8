"""A model under construction, and the files that hold it. Every objective is minimised."""

from dataclasses import dataclass, field
from math import inf

Terms = dict[int, float]  # The coefficient of each variable, by its index.


@dataclass
class Variable:
    upper: float  # The lower bound is 0.
    integer: bool


@dataclass
class Row:
    terms: Terms
    relation: str  # "<=", ">=" or "=".
    side: float


@dataclass
class Model:
    name: str
    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objectives: list[Terms] = field(default_factory=list)

    def add_variables(self, count: int, upper: float = inf, integer: bool = False) -> range:
        first = len(self.variables)
        self.variables += [Variable(upper, integer) for _ in range(count)]
        return range(first, first + count)

    def add_binaries(self, count: int) -> range:
        return self.add_variables(count, upper=1, integer=True)

    def add_row(self, terms: Terms, relation: str, side: float) -> None:
        self.rows.append(Row(terms, relation, side))

    def lp(self) -> str:
        def expression(terms: Terms) -> str:
            return " ".join(f"{value:+} x{j}" for j, value in terms.items())

        lines = ["Minimize multi-objectives"]
        for k, terms in enumerate(self.objectives):
            lines += [f" z{k}:", f"  {expression(terms)}"]
        lines.append("Subject To")
        for i, row in enumerate(self.rows):
            lines.append(f" r{i}: {expression(row.terms)} {row.relation} {row.side}")
        lines.append("Bounds")
        lines += [f" x{j} <= {v.upper}" for j, v in enumerate(self.variables) if v.upper < inf]
        if integers := [f" x{j}" for j, v in enumerate(self.variables) if v.integer]:
            lines += ["General", *integers]
        return "\n".join([*lines, "End", ""])

    def vlp(self) -> str:
        """Bensolve's format, which has no integer variables."""

        def entries(letter: str, matrix: list[Terms]) -> list[str]:
            return [
                f"{letter} {i} {j + 1} {value}"
                for i, terms in enumerate(matrix, 1)
                for j, value in terms.items()
            ]

        matrix = entries("a", [row.terms for row in self.rows])
        costs = entries("o", self.objectives)
        sizes = len(self.rows), len(self.variables), len(matrix), len(self.objectives), len(costs)
        lines = ["p vlp min " + " ".join(map(str, sizes)), *matrix, *costs]
        kinds = {"<=": "u", ">=": "l", "=": "s"}
        lines += [f"i {i} {kinds[row.relation]} {row.side}" for i, row in enumerate(self.rows, 1)]
        for j, variable in enumerate(self.variables, 1):
            lines.append(f"j {j} d 0 {variable.upper}" if variable.upper < inf else f"j {j} l 0")
        return "\n".join([*lines, "e", ""])
