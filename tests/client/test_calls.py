"""What the CLI sends, and what it makes of odd answers and bad input."""

import signal
import socket

import grpc
import pytest
from harness import PATIENCE
from records import header, point, summary


def test_flags_reach_the_server(scripted):
    flags = "--method=m --step=1,0.5 --facets --threads=010 --time-limit=9 --time-limit=0"
    scripted.run([summary()], *flags.split()).finish()
    request = scripted.request
    assert (request.file.content, request.method, request.facets) == (b"a model", "m", True)
    assert (list(request.steps), request.limits.threads) == ([1, 0.5], 10)
    assert request.limits.HasField("time_limit_seconds")
    assert request.limits.time_limit_seconds == 0


def test_reading_flags_reach_the_server_in_order(scripted):
    flags = "--add-maximize=a --add-minimize=b --add-maximize=c --last-row-objectives=no"
    scripted.run([summary()], *flags.split(), "--memory-limit=1.5Gi").finish()
    file = scripted.request.file
    assert [(o.sense, o.definition) for o in file.extra_objectives] == [
        (2, "a"),
        (1, "b"),
        (2, "c"),
    ]
    assert (file.HasField("last_row_objectives"), file.last_row_objectives) == (True, False)
    assert scripted.request.limits.memory_limit_bytes == 3 << 29


def test_summary_of_a_broken_stream_has_the_latest_notes(scripted):
    notes = [
        {"notes": {"proof": proof, "steps": [1, 2]}} for proof in ("PROOF_EXACT", "PROOF_TOLERANCE")
    ]
    ending = scripted.run([header(), *notes, point([1, 2])]).finish().summary()
    assert (ending["proof"], ending["steps"]) == ("tolerance", [1, 2])


@pytest.mark.parametrize("form", ["--format=table --sort=none", "--format=jsonl"])
def test_records_are_flushed_as_they_arrive(scripted, form):
    script = [header(), point([1, 4321]), scripted.WAIT_FOR_CANCEL]
    run = scripted.run(script, *form.split()).read_until("4321")
    run.process.send_signal(signal.SIGINT)
    assert run.finish().code == 130
    assert scripted.call_ended.wait(PATIENCE)


def test_closed_pipe_is_noticed_while_the_solve_is_quiet(scripted):
    run = scripted.run([header(), point([1, 2]), scripted.WAIT_FOR_CANCEL]).first_point()
    run.process.stdout.close()
    assert (run.finish().code, run.err) == (141, "")


def test_full_disk_is_an_error(scripted):
    with open("/dev/full", "w") as full:
        run = scripted.run([header(), scripted.WAIT_FOR_CANCEL], stdout=full).finish()
    assert (run.code, run.err) == (7, "pareto: cannot write the result: No space left on device\n")


def test_response_over_four_mebibytes(scripted):
    name = "n" * (5 << 20)
    run = scripted.run([header(variables=[name]), point([1, 2], [3]), summary()]).finish()
    assert run.records("point")[0]["variables"] == {name: 3}


@pytest.mark.parametrize(
    "ending",
    [
        [],
        [grpc.StatusCode.INTERNAL],
        [point([1, 2, 3]), summary()],
        [point([1, 2], [1, 1, 1], kind="candidate"), summary()],
        [point([1, 2], [1, 1, 1]), summary()],
        [{"point": {"objectives": [1, 2], "variables": {"indices": [0]}}}, summary()],
        [header(), summary()],
        [summary("OUTCOME_UNBOUNDED", unbounded_objective=2)],
    ],
)
def test_broken_stream_is_never_complete(scripted, ending):
    run = scripted.run([header(), point([1, 2]), *ending]).finish()
    assert (run.code, run.summary()["status"], run.summary()["points"]) == (6, "connection_lost", 1)


def test_unknown_outcome_is_an_early_end(scripted):
    run = scripted.run([header(), summary(outcome=99)]).finish()
    assert (run.code, run.summary()["status"]) == (1, "unknown")


@pytest.mark.parametrize(
    ("status", "code"),
    [
        ("INVALID_ARGUMENT", 2),
        ("UNAVAILABLE", 6),
        ("UNIMPLEMENTED", 1),
        ("RESOURCE_EXHAUSTED", 8),
        ("UNAUTHENTICATED", 9),
    ],
)
def test_refusal(scripted, status, code):
    run = scripted.run([grpc.StatusCode[status]]).finish()
    assert (run.code, run.out) == (code, "")
    assert run.err.endswith("as scripted\\x1b\n")


def test_no_server_at_the_address(programs):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        run = programs.solve("", f"--server={address}").finish()
    assert (run.code, run.out) == (6, "")
    assert f"the server at {address} is not available" in run.err


@pytest.mark.parametrize(
    "flag",
    [
        "--format=xml",
        "--threads=-1",
        "--threads=1.5",
        "--time-limit=nan",
        "--time-limit=-1",
        "--time-limit=5m",
        "--step=1,,2",
        "--step=1,-2",
        "--step=inf",
        "--server=50051",
        "--server=http://127.0.0.1:0",
        "--shard=2/2",
        "--shard=1",
        "--shard=-1/2",
        "--memory-limit=0",
        "--last-row-objectives=maybe",
        "--numbers=exact",
        "--mip-gap=2",
        "--mip-gap=nan",
        "--objective=:max",
        "--variables=x,,y",
    ],
)
def test_bad_flag_value(programs, flag):
    name, value = flag.split("=")
    run = programs.solve("", flag).finish()
    assert (run.code, run.out) == (2, "")
    assert run.err.startswith(f"pareto: {name}: expected ")
    assert f'not "{value}"' in run.err


def test_unreadable_file(programs, tmp_path):
    huge = tmp_path / "huge.lp"
    with huge.open("w") as sparse:
        sparse.truncate(1 << 31)
    for path, cause in [
        (tmp_path / "absent.lp", "No such file or directory"),
        (tmp_path, "Is a directory"),
        (huge, "it is over the limit of 1 GB"),
    ]:
        run = programs.pareto("solve", path).finish()
        assert (run.code, run.err) == (2, f"pareto: cannot read {path}: {cause}\n")


def test_help_and_usage(programs):
    for words in ["--help"], ["solve", "--help"]:
        run = programs.pareto(*words).finish()
        assert run.code == 0
        assert "Examples:\n  pareto solve " in run.out
    for words in [], ["solve"], ["dissolve"], ["solve", "a.lp", "--fast"]:
        run = programs.pareto(*words).finish()
        assert (run.code, run.out) == (2, "")
        assert "--help" in run.err
