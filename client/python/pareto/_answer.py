"""What a call returns."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self

from pareto._call import Call
from pareto._errors import Error, IncompleteError, InfeasibleError, UnboundedError
from pareto._notebook import table_html, text_html
from pareto._solutions import Candidate, Columns, Direction, Point, Record
from pareto._table import Table
from pareto._words import conflict_lines, counted, notes, rounded, word
from pareto.v1 import front_pb2, service_pb2

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FINAL_OUTCOMES = (
    front_pb2.OUTCOME_COMPLETE,
    front_pb2.OUTCOME_INFEASIBLE,
    front_pb2.OUTCOME_UNBOUNDED,
)


class Answer:
    """A front, or the answer to a question. Iterate over it to get points as they are proven.

    Whatever gives all the points raises unless the answer is complete: InfeasibleError,
    UnboundedError, or IncompleteError after an early end. `partial()` accepts an early end.

    The work pauses while nobody reads. It stops on `cancel()`, at the end of a `with` block, or
    when the answer is dropped. One thread may read, and any may cancel.
    """

    def __init__(self, call: Call, *, accepts_early_end: bool = False) -> None:
        self._call = call
        self._accepts_early_end = accepts_early_end
        self._columns = Columns(call.header.variable_names, call.header.omitted_variable_count)

    def __iter__(self) -> Iterator[Point]:
        given = 0
        while given < len(self._call.points) or self._call.read():
            if given < len(self._call.points):
                yield self._point(self._call.points[given])
                given += 1
        self._finish()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()

    def __repr__(self) -> str:
        status = "running" if self._call.summary is None else self.status
        unproven = self._candidates()
        more = f", {counted(len(unproven), 'unproven candidate')}" if unproven else ""
        return f"<pareto.Answer: {status}, {len(self._call.points)} points received{more}>"

    def _repr_html_(self) -> str:
        """For a notebook. Waits for the end; an interrupt stops the work and shows what came."""
        with contextlib.suppress(KeyboardInterrupt):
            self._call.finish()
        self.cancel()
        remarks = [] if self.complete else [self.summary.detail]
        if self._call.verdict is not None:
            violation = self.verdict.violation
            remarks.append(f"The solution is {self.efficiency.replace('_', ' ')}. {violation}")
        if (sketch := self._call.sketch) is not None:
            for title, values in ("Best", sketch.ideal), ("Worst", sketch.nadir):
                is_exact = title == "Best" or sketch.nadir_is_exact
                listed = "; ".join(map(rounded, values))
                remarks.append(f"{title} on the front{'' if is_exact else ', estimated'}: {listed}")
        try:
            return table_html(self.partial()._table(), remarks)
        except (InfeasibleError, UnboundedError) as error:
            return text_html("\n".join([str(error), *remarks[1:]]))

    def cancel(self) -> None:
        """Stops the work, unless it has ended. The points received so far are kept."""
        self._call.cancel()

    def partial(self) -> Answer:
        """A view of the same call that does not raise IncompleteError."""
        return Answer(self._call, accepts_early_end=True)

    @property
    def header(self) -> front_pb2.Header:
        """Empty if the work ended before the model was read."""
        return self._call.header

    @property
    def objective_names(self) -> list[str]:
        return [objective.name for objective in self.header.objectives]

    @property
    def variable_names(self) -> list[str]:
        """Those that the call chose with `variables`, or else all."""
        return list(self._columns.names)

    @property
    def summary(self) -> front_pb2.Summary:
        """Waits for the end, as `status` and `complete` do. None of the three raises."""
        return self._call.finish()

    @property
    def status(self) -> str:
        """How the work ended, such as "complete", "infeasible" or "time_limit"."""
        return word("Outcome", self.summary.outcome)

    @property
    def complete(self) -> bool:
        return self.summary.outcome == front_pb2.OUTCOME_COMPLETE

    @property
    def gap(self) -> front_pb2.Gap | None:
        """After an early end, a proven bound on what the points miss, if one is known."""
        return self.summary.gap if self.summary.HasField("gap") else None

    @property
    def candidate_gap(self) -> front_pb2.Gap | None:
        """The same for the points and the candidates together."""
        return self.summary.candidate_gap if self.summary.HasField("candidate_gap") else None

    @property
    def notes(self) -> list[str]:
        """In sentences, what qualifies the points: steps, gaps, tolerances and rounding."""
        return notes(self.summary)

    @property
    def candidates(self) -> list[Candidate]:
        """After an early end, the feasible but unproven solutions that nothing received equals or
        beats. A complete answer has none. Waits for the end, and does not raise."""
        self._call.finish()
        return [
            Candidate._of(self._columns, record.packed, objectives=record.objectives)
            for record in self._candidates()
        ]

    @property
    def points(self) -> list[Point]:
        return list(self)

    @property
    def point(self) -> Point:
        """The first point: for `pick` and `optimize`, the only one."""
        self._finish()
        if not self._call.points:
            advice = "; see its unproven `candidates`" if self._candidates() else ""
            raise Error(f"the answer has no point; its status is {self.status}{advice}")
        return self._point(self._call.points[0])

    @property
    def directions(self) -> list[Direction]:
        self._finish()
        return [
            Direction._of(
                self._columns, ray.variables.SerializeToString(), objectives=tuple(ray.objectives)
            )
            for ray in self._call.directions
        ]

    @property
    def facets(self) -> list[front_pb2.Facet]:
        self._finish()
        return list(self._call.facets)

    @property
    def verdict(self) -> front_pb2.Verdict:
        """From `check`. It stands however the search for a better solution ends."""
        self._call.finish()
        if self._call.verdict is None:
            self._finish()
            raise Error(f"the answer has no verdict; its status is {self.status}")
        return self._call.verdict

    @property
    def efficiency(self) -> str:
        """The verdict in a word: "efficient", "weakly_efficient", "dominated" or "infeasible"."""
        return word("Efficiency", self.verdict.efficiency)

    @property
    def sketch(self) -> front_pb2.FrontSketch:
        self._finish()
        if self._call.sketch is None:
            raise Error(f"the answer has no sketch; its status is {self.status}")
        return self._call.sketch

    def to_frame(
        self,
        *,
        variables: bool | str | Iterable[str] = True,
        sort: str | bool = True,
        rates: bool = False,
        candidates: bool = True,
    ) -> pandas.DataFrame:
        """A row for each point: its objectives, then `value` and `efficiency` where they tell
        something, then the variables: all, none, or those with these names or patterns.

        A front is sorted by its first objective, or by the one that `sort` names. A row's label is
        its place in `points + candidates`. After an early end, the candidates have rows whose
        `efficiency` is "unproven". With two objectives, `rates` adds the trade-off from the proven
        point above.

        `attrs` has the status, the coverage, the number of directions and any gaps. A column whose
        name is taken gets underscores added to it.
        """
        frame = self._table(sort, candidates=candidates).frame(variables, rates=rates)
        frame.attrs = {
            "status": self.status,
            "coverage": word("Coverage", self.summary.coverage),
            "directions": len(self._call.directions),
        }
        if self.summary.mip_gap:
            frame.attrs["mip_gap"] = self.summary.mip_gap
        for name, gap in ("relative_gap", self.gap), ("relative_candidate_gap", self.candidate_gap):
            if gap is not None:
                frame.attrs[name] = gap.relative
        return frame

    def plot(
        self,
        x: str | None = None,
        y: str | None = None,
        color: str | None = None,
        *,
        chosen: Point | Candidate | pandas.Series[Any] | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """A scatter plot of two objectives, with a third as its colour, or parallel axes for more.

        `x`, `y` and `color` name objectives. `chosen`, a solution or a row of the frame, is marked.
        An early end does not raise: the title tells of it, and candidates are drawn as unproven.
        """
        from pareto._plot import plot

        table = self.partial()._table()
        rays = [ray.objectives for ray in self._call.directions]
        marked = None
        if isinstance(chosen, Point | Candidate):
            marked = list(chosen.objectives)
        elif chosen is not None:
            marked = [float(chosen[name]) for name in table.names]
        return plot(table, rays, (x, y, color), marked, ax)

    def _table(self, sort: str | bool = True, *, candidates: bool = True) -> Table:
        self._finish()
        unproven = self._candidates() if candidates else []
        return Table(self.header, self.summary, self._columns, self._call.points, unproven, sort)

    def _candidates(self) -> list[Record]:
        summary = self._call.summary
        if summary is not None and summary.outcome in _FINAL_OUTCOMES:
            return []
        return self._call.candidates.beside(self._call.points)

    def _resume(self) -> service_pb2.Resume | None:
        if self._columns.omitted:
            raise ValueError("resume needs an answer with every variable; this one chose some")
        self.cancel()
        if not self.header.model_fingerprint:
            return None
        return service_pb2.Resume(
            model_fingerprint=self.header.model_fingerprint,
            variable_names=self._columns.names,
            points=map(Record.message, self._call.points),
            checkpoints=self._call.checkpoints,
        )

    def _content(self) -> bytes:
        self._finish()
        return b"".join(self._call.chunks)

    def _finish(self) -> None:
        summary = self.summary
        detail = f": {summary.detail}" if summary.detail else ""
        if summary.outcome == front_pb2.OUTCOME_INFEASIBLE:
            why = conflict_lines(summary.conflict) if summary.HasField("conflict") else []
            raise InfeasibleError("\n".join([f"the model is infeasible{detail}", *why]), summary)
        if summary.outcome == front_pb2.OUTCOME_UNBOUNDED:
            raise UnboundedError(f"the model is unbounded{detail}", summary)
        if not self.complete and not self._accepts_early_end:
            message = f"the work ended early ({self.status}{detail})"
            if count := len(self._call.points):
                message += f"; partial() gives the {count} points received"
            if count := len(self._candidates()):
                message += f"; `candidates` has {counted(count, 'unproven solution')}"
            raise IncompleteError(message, summary)

    def _point(self, record: Record) -> Point:
        return Point._of(
            self._columns,
            record.packed,
            objectives=record.objectives,
            efficiency=word("Efficiency", record.efficiency),
            value=record.value,
        )
