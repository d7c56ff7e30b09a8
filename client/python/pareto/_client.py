"""A method for each RPC. proto/pareto/v1 documents every option in full."""

import functools
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack

import grpc
import numpy as np
from google.protobuf.message import Message

from pareto._answer import Answer
from pareto._call import Call
from pareto._connection import Connection, Tls
from pareto._converted import ConvertedModel, adapter_advice
from pareto._errors import RequestError
from pareto._labels import Axis, distinct, has_labels, is_named
from pareto._models import Model, Values, file_format, numbers, sparse_vector
from pareto._solutions import Candidate, Point
from pareto._table import patterns
from pareto._wire import names_in
from pareto.v1 import front_pb2, model_pb2, question_pb2, service_pb2

#: "4 x1 + 5 x2"; the name of a variable, a row or an objective; or a coefficient for each variable.
Expression: TypeAlias = str | Values

_READINGS = {
    "computed": model_pb2.NUMBER_READING_UNSPECIFIED,
    "literal": model_pb2.NUMBER_READING_LITERAL,
}


class CallOptions(TypedDict, total=False):
    """What every method takes."""

    #: In seconds.
    time_limit: float | None
    #: In bytes.
    memory_limit: float | None
    threads: int | None
    #: Called about four times a second, while the answer is being read.
    on_progress: Callable[[front_pb2.Progress], object] | None


class SolveOptions(CallOptions, total=False):
    """What every method but `convert` takes."""

    #: "literal" takes each number as its shortest decimal, with no allowance for rounding.
    numbers: Literal["computed", "literal"]
    #: Trades proof for time. Not for `check` and `rank`.
    mip_gap: float
    #: The variables to report: all, none, or those with these names or patterns of * and ?.
    variables: bool | str | Iterable[str]
    #: False spares the memory and the traffic of unproven solutions.
    candidates: bool


class _Labels:
    """Puts values in a model's order. `names` gives those of its objectives and its variables."""

    def __init__(self, names: Callable[[], tuple[list[str], list[str]]]) -> None:
        self._objectives = Axis("objective", lambda: names()[0])
        self._variables = Axis("variable", lambda: names()[1])

    def by_objective(
        self, what: str, values: Values | None, missing: float | None = None
    ) -> list[float]:
        return numbers(what, self._objectives.arrange(what, values, missing))

    def by_variable(self, what: str, values: Values) -> model_pb2.SparseVector:
        return sparse_vector(what, self._variables.arrange(what, values, missing=0))


class Client:
    """A connection to the server at `address`, such as "host:50051" or "unix:PATH".

    With no address it starts a private server, from `program`, or else the package's own paretod or
    that on the PATH. The server ends with the client, or with this process however it ends.
    Threads may share a client.

    Without TLS, `token` is only sent to this machine, unless `allow_plaintext_token` says that
    something else protects the network.

    Each method returns once the server has read the model, and raises RequestError if the server
    refuses the request or cannot be reached.

    Values for the objectives or the variables go by name if they are in a mapping or a pandas
    series, and otherwise by position.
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
        steps: Values | None = None,
        facets: bool = False,
        at_least: Mapping[str, float] | None = None,
        at_most: Mapping[str, float] | None = None,
        all_solutions: bool = False,
        weakly_efficient: bool = False,
        epsilon: Values | None = None,
        shard: tuple[int, int] | None = None,
        resume: Answer | None = None,
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """The Pareto front. `shard` is (index, count); `resume` is an answer that ended early."""
        if not isinstance(resume, Answer | None):
            raise TypeError(f"resume takes an earlier answer; this is a {type(resume).__name__}")
        labels = self._labels(model, options)
        request = service_pb2.SolveRequest(
            method=method,
            steps=labels.by_objective("steps", steps, missing=0),
            facets=facets,
            at_least=_by_name("at_least", at_least),
            at_most=_by_name("at_most", at_most),
            all_solutions=all_solutions,
            weakly_efficient=weakly_efficient,
            epsilon=labels.by_objective("epsilon", epsilon, missing=0),
            resume=None if resume is None else resume._resume(),
        )
        if shard is not None:
            request.shard.index, request.shard.count = shard
        return self._call(request, model, **options)

    def check(
        self,
        model: Model,
        solution: Point | Candidate | Values,
        *,
        epsilon: Values | None = None,
        tolerance: float | None = None,
        method: str = "auto",
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """Judges a solution, given by position, or by name with 0 for the variables left out.

        See the answer's `efficiency` and `verdict`. Its `points` hold one that beats the solution.
        """
        labels = self._labels(model, options)
        question = question_pb2.CheckQuestion(
            epsilon=labels.by_objective("epsilon", epsilon, missing=0), tolerance=tolerance
        )
        given: Any = solution
        if isinstance(solution, Point | Candidate):
            solution._require_every_variable()
            given = solution.variables
        # The server matches the names of a solution itself.
        if is_named(given):
            question.values.update(_by_name("solution", given))
        else:
            question.variables.CopyFrom(labels.by_variable("solution", given))
        request = service_pb2.CheckRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), given)

    def rank(
        self,
        model: Model,
        *,
        minimize: Expression | None = None,
        maximize: Expression | None = None,
        limit: int | None = None,
        method: str = "auto",
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """The efficient solutions in the order of a criterion, best first."""
        if limit is not None and limit < 1:
            raise ValueError(f"limit is {limit}; it must be 1 or more, or None for all")
        criterion = _criterion(minimize, maximize, self._labels(model, options))
        question = question_pb2.RankQuestion(criterion=criterion, limit=limit)
        request = service_pb2.RankRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), minimize, maximize)

    def optimize(
        self,
        model: Model,
        *,
        minimize: Expression | None = None,
        maximize: Expression | None = None,
        method: str = "auto",
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """The best efficient solution for a criterion: see the answer's `point`."""
        criterion = _criterion(minimize, maximize, self._labels(model, options))
        question = question_pb2.OptimizeQuestion(criterion=criterion)
        request = service_pb2.OptimizeRequest(question=question, method=method)
        return _check_length(self._call(request, model, **options), minimize, maximize)

    def pick(
        self,
        model: Model,
        *,
        weights: Values | None = None,
        reference: Values | None = None,
        order: Sequence[str] = (),
        absolute_tolerances: Values | None = None,
        relative_tolerances: Values | None = None,
        scale_by_ranges: bool = False,
        at_least: Mapping[str, float] | None = None,
        at_most: Mapping[str, float] | None = None,
        method: str = "auto",
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """One efficient solution that suits the preferences: see the answer's `point`.

        With `scale_by_ranges`, weights apply to shares of each objective's range, not to its units.
        """
        labels = self._labels(model, options)
        question = question_pb2.PickQuestion(
            weights=labels.by_objective("weights", weights),
            reference=labels.by_objective("reference", reference),
            order=[order] if isinstance(order, str) else order,
            absolute_tolerances=labels.by_objective("absolute_tolerances", absolute_tolerances, 0),
            relative_tolerances=labels.by_objective("relative_tolerances", relative_tolerances, 0),
            scale_by_ranges=scale_by_ranges,
            at_least=_by_name("at_least", at_least),
            at_most=_by_name("at_most", at_most),
        )
        request = service_pb2.PickRequest(question=question, method=method)
        return self._call(request, model, **options)

    def sketch(
        self,
        model: Model,
        *,
        near: Values | None = None,
        points: int | None = None,
        radius: float | None = None,
        surface_points: int | None = None,
        exact_nadir: bool = False,
        method: str = "auto",
        **options: Unpack[SolveOptions],
    ) -> Answer:
        """The outline of the front, in the answer's `sketch`, and real points near a chosen one."""
        question = question_pb2.SketchQuestion(
            near=self._labels(model, options).by_objective("near", near),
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

    def _labels(self, model: Model, options: CallOptions) -> _Labels:
        @functools.cache
        def names() -> tuple[list[str], list[str]]:
            source = _source(model)
            if isinstance(source, model_pb2.Model):
                return names_in(source)
            # Only the server knows a file's names. Converting takes any model, and no search.
            request = service_pb2.ConvertRequest(format=model_pb2.FILE_FORMAT_JSON)
            limits: Any = {k: v for k, v in options.items() if k in CallOptions.__optional_keys__}
            with self._call(request, model, False, **limits) as begun:
                if not begun.header.objectives:
                    begun._finish()
                return begun.objective_names, begun.variable_names

        return _Labels(names)

    def _call(
        self,
        request: Message,
        model: Model,
        warns: bool = True,
        /,
        *,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        threads: int | None = None,
        on_progress: Callable[[front_pb2.Progress], object] | None = None,
        **others: Any,
    ) -> Answer:
        method = request.DESCRIPTOR.name.removesuffix("Request")
        has_options = method != "Convert"
        for name in others:
            if not has_options or name not in SolveOptions.__optional_keys__:
                raise TypeError(f"{method.lower()}() got an unexpected keyword argument {name!r}")
        source = _source(model)
        fields: Any = request  # Every request has these.
        (fields.model if isinstance(source, model_pb2.Model) else fields.file).CopyFrom(source)
        fields.limits.CopyFrom(
            service_pb2.Limits(
                time_limit_seconds=time_limit,
                memory_limit_bytes=math.ceil(memory_limit or 0),
                threads=threads,
            )
        )
        if has_options and (options := _options(**others)).ByteSize():
            fields.options.CopyFrom(options)
        start = functools.partial(Call, self._connection, method, request, on_progress, warns=warns)
        try:
            return Answer(start())
        except RequestError as error:
            if not (has_options and fields.options == _options() and _is_from_older_server(error)):
                raise
        # Candidates are asked for by default, and a server that has none must still be of use.
        fields.ClearField("options")
        return Answer(start())


def _source(model: Model) -> model_pb2.Model | model_pb2.ModelFile:
    if isinstance(model, ConvertedModel):
        return model.message
    if not isinstance(model, model_pb2.Model | model_pb2.ModelFile):
        raise TypeError(
            adapter_advice(model)
            or "a model comes from pareto.read, from_text, from_arrays, from_pyomo, from_pulp or"
            f" from_linopy; this is a {type(model).__name__}"
        )
    return model


def _options(
    numbers: str = "computed",
    mip_gap: float = 0,
    variables: bool | str | Iterable[str] = True,
    candidates: bool = True,
) -> service_pb2.Options:
    if numbers not in _READINGS:
        raise ValueError(f"numbers is {numbers!r}; it must be 'computed' or 'literal'")
    chosen = None if variables is None else patterns(variables)
    return service_pb2.Options(
        numbers=_READINGS[numbers],
        mip_gap=mip_gap,
        candidates=candidates,
        variables=None if chosen is None else service_pb2.VariableSelection(patterns=chosen),
    )


def _is_from_older_server(error: RequestError) -> bool:
    return error.code == grpc.StatusCode.INVALID_ARGUMENT and "does not know" in str(error)


def _check_length(answer: Answer, *vectors: Any) -> Answer:
    """The server would take a short array for a sparse one. Only its header tells a file's size."""
    count = len(answer.header.variable_names) + answer.header.omitted_variable_count
    for vector in vectors:
        if vector is None or isinstance(vector, str) or is_named(vector):
            continue
        if count and np.size(vector) != count:
            answer.cancel()
            raise ValueError(f"the array has {np.size(vector)} values for {count} variables")
    return answer


def _by_name(what: str, values: Mapping[str, float] | None) -> dict[str, float]:
    if values is None:
        return {}
    if not has_labels(values):
        raise TypeError(f"{what} takes values by name; this is a {type(values).__name__}")
    given = numbers(what, [value for _, value in values.items()])
    return dict(zip(distinct(what, values.keys()), given, strict=True))


def _criterion(
    minimize: Expression | None, maximize: Expression | None, labels: _Labels
) -> question_pb2.Criterion:
    if minimize is not None and maximize is None:
        sense, form = model_pb2.SENSE_MINIMIZE, minimize
    elif maximize is not None and minimize is None:
        sense, form = model_pb2.SENSE_MAXIMIZE, maximize
    else:
        raise ValueError("give either minimize or maximize")
    if isinstance(form, str):
        return question_pb2.Criterion(sense=sense, expression=form)
    return question_pb2.Criterion(sense=sense, terms=labels.by_variable("the criterion", form))
