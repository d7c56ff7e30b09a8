"""The server's records, in words."""

from collections.abc import Sequence

from pareto.v1 import front_pb2

#: A candidate's `efficiency` in a frame, as in the command line's CSV.
UNPROVEN = "unproven"
# A message names this many parts of each kind in a conflict. The error's `conflict` has them all.
_MOST_NAMED = 20


def word(enum: str, number: int) -> str:
    """As the command line prints it: "time_limit" for OUTCOME_TIME_LIMIT."""
    value = front_pb2.DESCRIPTOR.enum_types_by_name[enum].values_by_number.get(number)
    return "unknown" if value is None else str(value.name).partition("_")[2].lower()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number(value: float) -> str:
    """Without rounding, and a whole number without its ".0"."""
    return repr(value + 0.0).removesuffix(".0")


def rounded(value: float) -> str:
    """For the eye: about seven digits, with separators."""
    return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value + 0.0:,.7g}"


def conflict_lines(conflict: front_pb2.Conflict) -> list[str]:
    parts = {
        "constraints": list(conflict.constraints),
        "bounds": list(map(_bound, conflict.variable_bounds)),
        "bounds on objectives": list(map(_bound, conflict.objective_bounds)),
        "whole values of": list(conflict.integers),
    }
    lines = ["These cannot hold together:"]
    lines += [f"  {kind}: {_listed(names)}" for kind, names in parts.items() if names]
    if conflict.HasField("margin"):
        lines.append(f"It is by a hair: each row would have to give way by {conflict.margin:.2g}.")
    if not conflict.is_irreducible:
        lines.append("The search for this set ran out of time, so a smaller one may exist.")
    return lines


def notes(summary: front_pb2.Summary) -> list[str]:
    """What a reader must know in order to trust the points."""
    lines = []
    if summary.coverage == front_pb2.COVERAGE_WITHIN_STEPS and summary.steps:
        steps = ", ".join(f"{step:.6g}" for step in summary.steps)
        lines.append(f"The front is thinned to steps of {steps}.")
    if summary.mip_gap:
        lines.append(f"The points are proven only to within a MIP gap of {summary.mip_gap:g}.")
    if summary.proof == front_pb2.PROOF_TOLERANCE:
        lines.append("The proof rests in part on a floating-point solver's tolerances.")
    if summary.HasField("rounding"):
        lines.append(
            f"Read {counted(summary.rounding.number_count, 'number')} as computed, allowing for"
            f" a relative rounding error of up to {summary.rounding.allowance:.2g}."
        )
    if summary.HasField("gap"):
        lines.append(f"The points leave a relative gap of {summary.gap.relative:.3g}.")
    if summary.HasField("candidate_gap") and summary.candidate_count:
        lines.append(f"With the candidates, the gap is {summary.candidate_gap.relative:.3g}.")
    return lines


def _bound(bound: front_pb2.ConflictBound) -> str:
    return f"{bound.name} {'<=' if bound.is_upper else '>='} {number(bound.value)}"


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
