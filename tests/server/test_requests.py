"""What the server makes of well-formed and malformed requests."""

import functools
import re
from math import inf, nan

import models
from calls import refusal
from pareto.v1 import front_pb2, model_pb2
from pareto.v1.service_pb2 import SolveRequest


def small_request() -> SolveRequest:
    """Minimise x + 10 and maximise y, with y <= x + 1, -1 <= x <= 1 and y >= 0."""
    return SolveRequest(
        model={
            "name": "small",
            "variables": [
                {"name": "größe", "lower": -1, "upper": 1, "is_integer": True},
                {"is_integer": True},
            ],
            "constraints": [{"terms": {"indices": [1, 0], "values": [1, -1]}, "upper": 1}],
            "objectives": [
                {
                    "name": "cost",
                    "sense": "SENSE_MINIMIZE",
                    "terms": {"indices": [0], "values": [1]},
                    "constant": 10,
                },
                {"sense": "SENSE_MAXIMIZE", "terms": {"indices": [1], "values": [1]}},
            ],
        }
    )


def changed(path: str, value) -> SolveRequest:
    """The small request with one field, such as "model.variables.0.name", replaced."""
    request = message = small_request()
    *parents, field = path.split(".")
    for step in parents:
        message = message[int(step)] if step.isdigit() else getattr(message, step)
    message.ClearField(field)
    message.MergeFrom(type(message)(**{field: value}))
    return request


def test_structured_model(solve):
    first, *middle, last = solve(small_request())
    assert first.header.model_fingerprint
    first.header.ClearField("model_fingerprint")
    assert first.header == front_pb2.Header(
        model_name="small",
        objectives=[
            {"name": "cost", "sense": "SENSE_MINIMIZE"},
            {"name": "z2", "sense": "SENSE_MAXIMIZE"},
        ],
        variable_names=["größe", "x2"],
        integer_variable_count=2,
        constraint_count=1,
        coverage="COVERAGE_ALL_POINTS",
        numbers="NUMBER_READING_COMPUTED",
    )
    points = [response.point for response in middle if response.HasField("point")]
    efficient = functools.partial(front_pb2.Point, efficiency="EFFICIENCY_EFFICIENT")
    assert sorted(points, key=lambda point: point.objectives[0]) == [
        efficient(objectives=[9, 0], variables={"indices": [0], "values": [-1]}),
        efficient(objectives=[10, 1], variables={"indices": [1], "values": [1]}),
        efficient(objectives=[11, 2], variables={"indices": [0, 1], "values": [1, 2]}),
    ]
    assert last.summary.outcome == front_pb2.OUTCOME_COMPLETE
    assert (last.summary.point_count, last.summary.proof) == (3, front_pb2.PROOF_EXACT)
    assert last.summary.method


def test_a_bound_of_zero_is_not_an_unset_bound(solve):
    *_, last = solve(changed("model.variables.1.upper", 0))
    assert last.summary.point_count == 1


def test_malformed_fields_are_named(solve):
    row = "model.constraints.0.terms"
    for path, value, message in [
        ("model", None, "neither model nor file is set"),
        ("model.objectives", [], "model.objectives has 0 entries"),
        ("model.objectives.1.sense", 0, "model.objectives[1].sense is not set"),
        ("model.objectives.1.sense", 9, "model.objectives[1].sense is 9, which is no Sense"),
        ("model.objectives.0.constant", inf, "model.objectives[0].constant is inf"),
        ("model.objectives.1.terms.values", [], "model.objectives[1].terms has 1 indices and 0"),
        ("model.variables.1.lower", nan, "model.variables[1].lower is nan"),
        ("model.variables.1.name", "größe", 'model.variables[1].name is "größe"'),
        ("model.constraints.0.upper", nan, "model.constraints[0].upper is nan"),
        (f"{row}.values", [1, 2, 3], "model.constraints[0].terms has 2 indices and 3 values"),
        (f"{row}.values", [1, nan], "model.constraints[0].terms.values[1] is nan"),
        (f"{row}.indices", [0, 2], "model.constraints[0].terms.indices[1] is 2"),
        (f"{row}.indices", [-1, 0], "model.constraints[0].terms.indices[0] is -1"),
        (f"{row}.indices", [1, 1], "model.constraints[0].terms.indices[1] is 1 again"),
        ("file", {"format": 99}, "file.format is 99, which is no FileFormat"),
        ("limits.threads", -1, "limits.threads is -1"),
        ("limits.memory_limit_bytes", -1, "limits.memory_limit_bytes is -1"),
        ("file", {"extra_objectives": [{}]}, "file.extra_objectives[0].sense is not set"),
        ("shard", {"index": 2, "count": 2}, "shard"),
        ("resume", {}, "the result to resume from is another model's"),
        ("limits.time_limit_seconds", nan, "limits.time_limit_seconds is nan"),
        ("limits.time_limit_seconds", -1, "limits.time_limit_seconds is -1"),
        ("steps", [1, nan], "steps[1] is nan"),
        ("method", "guess", "method"),
    ]:
        assert refusal(solve(changed(path, value))).startswith(message)


def test_fields_from_a_newer_client_are_not_ignored(solve):
    field_100 = b"\xa0\x06\x01"
    request = small_request()
    text = refusal(solve(request.SerializeToString() + field_100))
    assert text.startswith("the request has a field numbered 100")
    request.model.variables[1].MergeFromString(field_100)
    assert refusal(solve(request)).startswith("model.variables[1] has a field numbered 100")


def test_name_that_is_not_utf8(solve):
    data = small_request().SerializeToString().replace(b"cost", b"co\xfbt")
    assert refusal(solve(data)) == "a pareto.v1.Objective.name is not valid UTF-8"


def test_bytes_that_are_no_request(solve):
    for data in b"\xff" * 9, small_request().SerializeToString()[:-1], b"\x1a\x7f":
        assert "not a serialised pareto.v1.SolveRequest" in refusal(solve(data))


def test_long_error_is_shortened_rather_than_lost(solve):
    request = small_request()
    for variable in request.model.variables:
        variable.name = "名" * 20_000
    text = refusal(solve(request))
    assert text.startswith('model.variables[1].name is "名名')
    assert text.endswith("名...")


def test_messages_over_four_mebibytes(solve):
    name = "n" * (5 << 20)
    first, *_, last = solve(changed("model.variables.0.name", name))
    assert first.header.variable_names[0] == name
    assert last.summary.point_count == 3


def test_stated_format_is_obeyed(solve):
    request = SolveRequest(file={"content": models.line(3).encode(), "name": "a.vlp"})
    request.file.format = model_pb2.FILE_FORMAT_LP
    assert list(solve(request))[-1].summary.point_count == 4
    request.file.name = "a.lp"
    for other in set(model_pb2.FileFormat.values()) - {0, model_pb2.FILE_FORMAT_LP}:
        request.file.format = other
        assert "line 1" in refusal(solve(request))


def test_reader_warnings_are_in_the_header(solve):
    # An empty objective, and numbered last rows: the reader takes those as objectives.
    text = b"Maximize\n 0\nSubject To\n x + y <= 1\n x > 1\n y > 2\nBinaries\n x y\nEnd\n"
    header = next(solve(SolveRequest(file={"content": text}))).header
    assert len(header.objectives) == 2
    assert "read as the objectives" in header.warnings[0]


def test_resuming_takes_the_records_as_they_came(solve):
    first, *rest = solve(small_request())
    points = [response.point for response in rest if response.HasField("point")]
    request = small_request()
    request.resume.model_fingerprint = first.header.model_fingerprint
    request.resume.variable_names.extend(first.header.variable_names)
    request.resume.points.extend(points[:2])
    assert list(solve(request))[-1].summary.point_count == 3
    request.resume.points[0].variables.indices.append(7)
    assert "one value for each index" in refusal(solve(request))
    request.resume.points[0].variables.values.append(1)
    assert "a variable that the model does not have" in refusal(solve(request))


def test_a_file_name_is_never_opened(solve, programs):
    path = programs.new_file(".lp", models.line(3))
    assert "empty" in refusal(solve(SolveRequest(file={"name": str(path)})))


def test_callers_text_cannot_forge_log_lines(solve, server):
    refusal(solve(changed("model.variables", [{"name": "a\n\x1b\x9b\u202eforged"}] * 2)))
    assert server.wait_for_log(r"result=invalid_argument (.*forged.*)\n").isprintable()
    for line in server.log.read_text().splitlines():
        assert re.fullmatch(r'(\w+=([^ "=]+|"([^"\\]|\\.)*")( |$))+', line)
