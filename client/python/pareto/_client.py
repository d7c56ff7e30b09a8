"""A method for each RPC. proto/pareto/v1 documents every option in full."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self, TypeAlias, TypedDict, Unpack

import numpy as np
from google.protobuf.message import Message
from numpy.typing import ArrayLike

from pareto._answer import Answer, Point
from pareto._call import Call
from pareto._connection import Connection, Tls
from pareto._models import Model, file_format, numbers, sparse_vector
from pareto.v1 import front_pb2, model_pb2, question_pb2, service_pb2

#: "4 x1 + 5 x2"; the name of a variable, a row or an objective; or a coefficient for each variable.
Expression: TypeAlias = str | ArrayLike


class CallOptions(TypedDict, total=False):
    """What every method takes."""

    #: In seconds.
    time_limit: float | None
    #: In bytes.
    memory_limit: float | None
    threads: int | None
    #: Called about four times a second, while the answer is being read.
    on_progress: Callable[[front_pb2.Progress], object] | None


class Client:
    """A connection to the server at `address`, such as "host:50051" or "unix:PATH".

    With no address it starts a private server, from `program` or else the paretod on the PATH.
    That ends with the client, or with this process however it ends. Threads may share a client.

    Without TLS, `token` is only sent to this machine, unless `allow_plaintext_token` says that
    something else protects the network.

    Each method returns once the server has read the model, and raises RequestError if the server
    refuses the request or cannot be reached.
    """

    def __init__(
        self,
        address: str | None = None,
        *,
        tls: Tls | bool = False,
        token: str | None = None,
        allow_plaintext_token: bool = False,
        program: str | os.PathLike[str] | None = None,
    ) -> None:
        security = Tls() if tls is True else tls or None
        self._connection = Connection(address, security, token, allow_plaintext_token, program)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Cancels the calls that have not been read to their end."""
        self._connection.close()

    def is_serving(self) -> bool:
        """Whether the server says so within five seconds."""
        return self._connection.is_serving()

    def solve(
        self,
        model: Model,
        *,
        method: str = "auto",
        steps: ArrayLike | None = None,
        facets: bool = False,
        at_least: Mapping[str, float] | None = None,
        at_most: Mapping[str, float] | None = None,
        all_solutions: bool = False,
        weakly_efficient: bool = False,
        epsilon: ArrayLike | None = None,
        shard: tuple[int, int] | None = None,
        resume: Answer | None = None,
        **options: Unpack[CallOptions],
    ) -> Answer:
        """The Pareto front. `shard` is (index, count); `resume` is an answer that ended early."""
        if not isinstance(resume, Answer | None):
            raise TypeError(f"resume takes an earlier answer; this is a {type(resume).__name__}")
        request = service_pb2.SolveRequest(
            method=method,
            steps=numbers("steps", steps),
            facets=facets,
            at_least=_by_name(at_least),
            at_most=_by_name(at_most),
            all_solutions=all_solutions,
            weakly_efficient=weakly_efficient,
            epsilon=numbers("epsilon", epsilon),
            resume=None if resume is None else resume._resume(),
        )
        if shard is not None:
            request.shard.index, request.shard.count = shard
        return self._call(request, model, **options)

    def check(
        self,
        model: Model,
        solution: Point | Mapping[str, float] | ArrayLike,
        *,
        epsilon: ArrayLike | None = None,
        tolerance: float | None = None,
        method: str = "auto",
        **options: Unpack[CallOptions],
    ) -> Answer:
        """Judges a solution, given by position, or by name with 0 for the variables left out.

        See the answer's `efficiency` and `verdict`. Its `points` hold one that beats the solution.
        """
        question = question_pb2.CheckQuestion(
            epsilon=numbers("epsilon", epsilon), tolerance=tolerance
        )
        given: Any = solution.variables if isinstance(solution, Point) else solution
        is_by_name = hasattr(given, "items")  # A pandas Series too.
        if is_by_name:
            question.values.update(_by_name(given))
        else:
            question.variables.CopyFrom(sparse_vector("solution", given))
        request = service_pb2.CheckRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), None if is_by_name else given)

    def rank(
        self,
        model: Model,
        *,
        minimize: Expression | None = None,
        maximize: Expression | None = None,
        limit: int | None = None,
        method: str = "auto",
        **options: Unpack[CallOptions],
    ) -> Answer:
        """The efficient solutions in the order of a criterion, best first."""
        if limit is not None and limit < 1:
            raise ValueError(f"limit is {limit}; it must be 1 or more, or None for all")
        question = question_pb2.RankQuestion(criterion=_criterion(minimize, maximize), limit=limit)
        request = service_pb2.RankRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), minimize, maximize)

    def optimize(
        self,
        model: Model,
        *,
        minimize: Expression | None = None,
        maximize: Expression | None = None,
        method: str = "auto",
        **options: Unpack[CallOptions],
    ) -> Answer:
        """The best efficient solution for a criterion: see the answer's `point`."""
        question = question_pb2.OptimizeQuestion(criterion=_criterion(minimize, maximize))
        request = service_pb2.OptimizeRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), minimize, maximize)

    def pick(
        self,
        model: Model,
        *,
        weights: ArrayLike | None = None,
        reference: ArrayLike | None = None,
        order: Sequence[str] = (),
        absolute_tolerances: ArrayLike | None = None,
        relative_tolerances: ArrayLike | None = None,
        method: str = "auto",
        **options: Unpack[CallOptions],
    ) -> Answer:
        """One efficient solution that suits the preferences: see the answer's `point`."""
        question = question_pb2.PickQuestion(
            weights=numbers("weights", weights),
            reference=numbers("reference", reference),
            order=[order] if isinstance(order, str) else order,
            absolute_tolerances=numbers("absolute_tolerances", absolute_tolerances),
            relative_tolerances=numbers("relative_tolerances", relative_tolerances),
        )
        request = service_pb2.PickRequest(question=question, method=method)
        return self._call(request, model, **options)

    def sketch(
        self,
        model: Model,
        *,
        near: ArrayLike | None = None,
        points: int | None = None,
        radius: float | None = None,
        surface_points: int | None = None,
        exact_nadir: bool = False,
        method: str = "auto",
        **options: Unpack[CallOptions],
    ) -> Answer:
        """The outline of the front, in the answer's `sketch`, and real points near a chosen one."""
        question = question_pb2.SketchQuestion(
            near=numbers("near", near),
            points=points,
            radius=radius,
            surface_points=surface_points,
            exact_nadir=exact_nadir,
        )
        request = service_pb2.SketchRequest(question=question, method=method)
        return self._call(request, model, **options)

    def convert(
        self, model: Model, format: str, *, gzip: bool = False, **options: Unpack[CallOptions]
    ) -> bytes:
        """The whole model as a file in the format "lp", "mps", "mop" or "json"."""
        request = service_pb2.ConvertRequest(format=file_format(format), gzip=gzip)
        return self._call(request, model, **options)._content()

    def _call(
        self,
        request: Message,
        model: Model,
        *,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        threads: int | None = None,
        on_progress: Callable[[front_pb2.Progress], object] | None = None,
        **unknown: object,
    ) -> Answer:
        method = request.DESCRIPTOR.name.removesuffix("Request")
        for name in unknown:
            raise TypeError(f"{method.lower()}() got an unexpected keyword argument {name!r}")
        if not isinstance(model, Model):
            raise TypeError(
                "a model comes from pareto.read, from_text or from_arrays;"
                f" this is a {type(model).__name__}"
            )
        fields: Any = request  # Every request has these.
        (fields.model if isinstance(model, model_pb2.Model) else fields.file).CopyFrom(model)
        fields.limits.CopyFrom(
            service_pb2.Limits(
                time_limit_seconds=time_limit,
                memory_limit_bytes=math.ceil(memory_limit or 0),
                threads=threads,
            )
        )
        return Answer(Call(self._connection, method, request, on_progress))


def _check_length(answer: Answer, *vectors: Expression | None) -> Answer:
    """The server would take a short array for a sparse one. Only its header tells a file's size."""
    count = len(answer.header.variable_names)
    for vector in vectors:
        if count and not isinstance(vector, str | None) and np.size(vector) != count:
            answer.cancel()
            raise ValueError(f"the array has {np.size(vector)} values for {count} variables")
    return answer


def _by_name(values: Mapping[str, float] | None) -> dict[str, float]:
    return {} if values is None else {str(name): float(value) for name, value in values.items()}


def _criterion(minimize: Expression | None, maximize: Expression | None) -> question_pb2.Criterion:
    if minimize is not None and maximize is None:
        sense, form = model_pb2.SENSE_MINIMIZE, minimize
    elif maximize is not None and minimize is None:
        sense, form = model_pb2.SENSE_MAXIMIZE, maximize
    else:
        raise ValueError("give either minimize or maximize")
    if isinstance(form, str):
        return question_pb2.Criterion(sense=sense, expression=form)
    return question_pb2.Criterion(sense=sense, terms=sparse_vector("the criterion", form))
