"""What can go wrong. Each error can be pickled, so it can cross from a worker process."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

import grpc

from pareto.v1 import front_pb2


class Error(Exception):
    """The base of this package's errors."""


class RequestError(Error):
    """The server refused the request, or was never reached. `code` tells which."""

    def __init__(self, message: str, code: grpc.StatusCode) -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])


class _OutcomeError(Error):
    def __init__(self, message: str, summary: front_pb2.Summary) -> None:
        super().__init__(message)
        self.summary = summary

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (type(self), str(self), self.summary.SerializeToString())


def _unpickle(kind: type[_OutcomeError], message: str, summary: bytes) -> _OutcomeError:
    return kind(message, front_pb2.Summary.FromString(summary))


class IncompleteError(_OutcomeError):
    """The work ended early. The points received stand, and others may be missing."""


class InfeasibleError(_OutcomeError):
    """No solution meets the constraints."""

    @property
    def conflict(self) -> front_pb2.Conflict | None:
        """The rows, bounds and integrality that cannot hold together, if they were found."""
        return self.summary.conflict if self.summary.HasField("conflict") else None


class UnboundedError(_OutcomeError):
    """The front has no vertex or is not finite, or what a question optimises has no limit."""


class ResultWarning(UserWarning):
    """A choice that the server made in reading a file, or a reservation about a result."""


def warn(messages: Iterable[str]) -> None:
    """Issues each warning at the line that called into this package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, ResultWarning, stacklevel=level)
