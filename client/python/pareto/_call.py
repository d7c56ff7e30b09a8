"""One call's stream, read on demand, which always ends with a summary."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterable

import grpc
from google.protobuf.message import Message

from pareto._connection import Connection
from pareto._errors import warn
from pareto._solutions import BestCandidates, Record
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveResponse


class Call:
    """Holds what has arrived. Raises RequestError at once if the server refuses the request."""

    def __init__(
        self,
        connection: Connection,
        method: str,
        request: Message,
        on_progress: Callable[[front_pb2.Progress], object] | None,
        *,
        warns: bool,
    ) -> None:
        self.header = front_pb2.Header()
        self.points: list[Record] = []
        self.candidates = BestCandidates(self.header)
        self.directions: list[front_pb2.Direction] = []
        self.facets: list[front_pb2.Facet] = []
        self.checkpoints: list[front_pb2.Checkpoint] = []
        self.chunks: list[bytes] = []
        self.verdict: front_pb2.Verdict | None = None
        self.sketch: front_pb2.FrontSketch | None = None
        self.summary: front_pb2.Summary | None = None

        self._connection = connection  # Keeps a private server alive.
        self._on_progress = on_progress
        self._warns = warns
        self._notes = front_pb2.Summary()
        self._progress = front_pb2.Progress()
        self._candidate_count = 0
        self._has_begun = False
        self._lock = threading.RLock()  # Another thread may cancel while a record arrives.
        self._start = time.monotonic()
        self._stream = connection.start(method, request)
        self.read()

    def read(self) -> bool:
        """Takes in one more record. False if the summary had come already."""
        if self.summary is not None:
            return False
        try:
            response = self._receive()
            with self._lock:
                if response is not None and self.summary is None:
                    self._take(response)
        except BaseException:
            # As after Ctrl-C. A record may have been dropped, so the rest must not count.
            self.cancel()
            raise
        return True

    def finish(self) -> front_pb2.Summary:
        while self.summary is None:
            self.read()
        return self.summary

    def cancel(self) -> None:
        with self._lock:
            self._end_early(front_pb2.OUTCOME_CANCELLED, "")
        self._stream.cancel()

    def _receive(self) -> SolveResponse | None:
        try:
            return next(self._stream)
        except StopIteration:
            self._end_early(front_pb2.OUTCOME_CONNECTION_LOST, "the stream had no summary")
        except grpc.RpcError as error:
            self._break_off(error)
        return None

    def _take(self, response: SolveResponse) -> None:
        self._has_begun = True
        match response.WhichOneof("record"):
            case "header":
                self.header = response.header
                self.candidates = BestCandidates(self.header)
                self._warn(self.header.warnings)
            case "point":
                self.points.append(Record.of(response.point))
                self.candidates.drop_covered_by(self.points[-1])
            case "candidate":
                self._candidate_count += 1
                self.candidates.add(Record.of(response.candidate))
            case "direction":
                self.directions.append(response.direction)
            case "facet":
                self.facets.append(response.facet)
            case "checkpoint":
                self.checkpoints.append(response.checkpoint)
            case "chunk":
                self.chunks.append(response.chunk)
            case "verdict":
                self.verdict = response.verdict
            case "sketch":
                self.sketch = response.sketch
            case "notes":
                self._notes = response.notes
            case "progress":
                self._progress = response.progress
                if self._on_progress:
                    self._on_progress(response.progress)
            case "summary":
                self.summary = response.summary
                self._await_status()
                self._warn(self.summary.warnings)

    def _warn(self, messages: Iterable[str]) -> None:
        if self._warns:
            warn(messages)

    def _await_status(self) -> None:
        """Otherwise the call would end as cancelled, and hold its resources until then."""
        with contextlib.suppress(grpc.RpcError):
            next(self._stream, None)

    def _break_off(self, error: grpc.RpcError) -> None:
        was_taken = self._has_begun or (
            error.code() == grpc.StatusCode.UNAVAILABLE
            and "pareto-solve-id" in dict(self._stream.initial_metadata() or ())
        )
        if not was_taken:
            raise self._connection.refusal(error) from None
        if self._connection.is_closed:
            self._end_early(front_pb2.OUTCOME_CANCELLED, "the client was closed")
        else:
            self._end_early(front_pb2.OUTCOME_CONNECTION_LOST, error.details() or "")

    def _end_early(self, outcome: front_pb2.Outcome, detail: str) -> None:
        if self.summary is not None:
            return
        summary = front_pb2.Summary(
            outcome=outcome,
            detail=detail,
            coverage=self.header.coverage,
            point_count=len(self.points),
            direction_count=len(self.directions),
            facet_count=len(self.facets),
            elapsed_seconds=time.monotonic() - self._start,
            candidate_count=self._candidate_count,
            mip_gap=self.header.mip_gap,
        )
        for gap in "gap", "candidate_gap":
            if self._progress.HasField(gap):
                getattr(summary, gap).CopyFrom(getattr(self._progress, gap))
        summary.MergeFrom(self._notes)
        self.summary = summary
