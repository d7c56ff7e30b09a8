"""Results written with --output, read back however they were saved, and mixed up with models."""

import gzip
import json
import lzma
import re
import signal
from pathlib import Path

import models
import pytest
from harness import wait_for
from records import header, point, summary

ROOT = Path(__file__).parents[2]
MODEL = models.line(3).replace("left", "côté")


@pytest.fixture
def pareto(programs, tmp_path):
    """Runs to the end, in a folder that holds plan.lp."""
    (tmp_path / "plan.lp").write_text(MODEL)
    return lambda words: programs.pareto(*words.split(), cwd=tmp_path).finish()


def without_seconds(text: str) -> list[str]:
    return sorted(re.sub(r'(in |"seconds":)[\d.e-]+', "", text).splitlines())


@pytest.mark.parametrize(
    ("flags", "form"),
    [
        ("-o out.csv", "csv"),
        ("--output=out.JSONL", "jsonl"),
        ("-o out.txt", "table"),
        ("-o out.txt --format=jsonl", "jsonl"),
    ],
)
def test_output_holds_what_would_be_printed(pareto, tmp_path, flags, form):
    pareto("solve plan.lp -o old.jsonl")
    for words in "solve plan.lp --threads=1", "sketch plan.lp", "merge old.jsonl":
        run = pareto(f"{words} {flags}")
        assert (run.code, run.out) == (0, "")
        assert len(re.findall("Complete|Answered", run.err)) == 1
        (written,) = tmp_path.glob("out.*")
        printed = pareto(f"{words} --format={form}").out
        assert without_seconds(written.read_text()) == without_seconds(printed)


def test_refusal_leaves_every_file_as_it_was(pareto, tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    pareto("solve plan.lp -o old.jsonl")
    before = files()
    for words, code, cause in [
        ("solve plan.lp --method=guess -o old.jsonl", 2, "guess"),
        ("solve plan.lp --method=guess -o new.csv", 2, "guess"),
        ("solve plan.lp --format=csv -o ./plan.lp", 2, "is also the input"),
        ("solve plan.lp --resume=old.jsonl -o old.jsonl", 2, "is also the input"),
        ("check plan.lp --solution-from=old.jsonl -o old.jsonl", 2, "is also the input"),
        ("merge old.jsonl -o old.jsonl", 2, "is also the input"),
        ("solve plan.lp -o front.html", 2, "pareto plot writes pages"),
        ("solve plan.lp -o front.jsonl.gz --format=jsonl", 2, "does not compress"),
        ("solve plan.lp -o missing/front.csv", 7, "No such file"),
        ("solve plan.lp -o /dev/full --format=csv", 7, "No space left"),
    ]:
        run = pareto(words)
        assert (run.code, cause in run.err, files()) == (code, True, before), run.err


def test_killed_run_leaves_its_rows_in_the_file(scripted, programs):
    path = programs.new_file(".csv")
    script = [header(), point([1, 2], [3]), point([5, 6], [0.5, 7]), scripted.WAIT_FOR_CANCEL]
    run = scripted.run(script, "--format=csv", "-o", path)
    wait_for(lambda: path.read_bytes().count(b"\n") == 3)
    run.process.kill()
    run.finish()
    assert path.read_text().splitlines() == [
        "\ufeffstatus,coverage,type,efficiency,min cost,max value,value,bound,x,y",
        "unknown,all_points,point,,1,2,,,3,0",
        "unknown,all_points,point,,5,6,,,0.5,7",
    ]


def test_wide_model_gets_its_variables_at_the_end(scripted, programs):
    path = programs.new_file(".csv")
    points = [
        {"point": {"objectives": [1, 2], "variables": {"indices": indices, "values": [3, 4]}}}
        for indices in ([19999, 5], [5, 6])
    ]
    script = [header(variables=[f"x{j}" for j in range(20000)]), *points, summary()]
    scripted.run(script, "--format=csv", "-o", path).finish()
    rows = [line.split(",")[5:] for line in path.read_text().splitlines()]
    assert rows == [["x5", "x6", "x19999"], ["4", "0", "3"], ["3", "4", "0"]]


@pytest.mark.parametrize("is_ignored", [False, True])
def test_closed_terminal_ends_the_run_with_its_rows_except_under_nohup(
    scripted, programs, is_ignored
):
    def prepare():
        signal.signal(signal.SIGHUP, signal.SIG_IGN if is_ignored else signal.SIG_DFL)

    path = programs.new_file(".csv")
    script = [header(), point([1, 2], [3]), scripted.WAIT_FOR_CANCEL]
    run = scripted.run(script, "--format=csv", "-o", path, preexec_fn=prepare)
    wait_for(lambda: path.read_bytes().count(b"\n") == 2)
    run.process.send_signal(signal.SIGHUP)
    if is_ignored:
        run.process.terminate()
    assert run.finish().code == (143 if is_ignored else 129)
    assert path.read_text().splitlines()[1:] == ["cancelled,all_points,point,1,2,3,0"]


def test_result_is_read_however_it_was_saved(pareto, tmp_path):
    text = pareto("solve plan.lp --format=jsonl").out
    crlf = text.replace("\n", "\r\n")
    encodings = [
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "utf-32-le",
        "utf-32-be",
    ]
    for data in [
        *(crlf.encode(encoding) for encoding in encodings),
        text.replace("\n", "\r").encode(),
        text.replace("\n", "\r").encode() + b"\n",
        text.replace('"format_version":1', '"format_version":1.0').encode(),
        gzip.compress(crlf.encode("utf-16")),
        gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
    ]:
        (tmp_path / "saved").write_bytes(data)
        assert pareto("merge saved --format=jsonl").out == text
        assert text.splitlines()[1] in pareto("plot saved").out
        assert pareto("solve plan.lp --resume=saved --format=jsonl").summary()["points"] == 4


def test_gzip_that_was_cut_off_gives_what_it_holds(pareto, tmp_path):
    text = pareto("solve plan.lp --format=jsonl").out
    (tmp_path / "cut.gz").write_bytes(gzip.compress(text.encode(), compresslevel=0)[:-20])
    ending = pareto("merge cut.gz --format=jsonl").summary()
    assert (ending["status"], ending["points"]) == ("unknown", 4)


def test_result_that_cannot_be_read_says_why(pareto, tmp_path):
    run = pareto("solve plan.lp --format=jsonl")
    packed = gzip.compress(run.out.encode())
    for data, cause in [
        (run.out.encode("cp1252"), "line 1: it is not UTF-8"),
        ("\n".join(json.dumps(r, indent=2) for r in run.records()).encode(), "on one line"),
        (packed[:-8] + bytes(4) + packed[-4:], "the gzip data is damaged"),
        (packed + gzip.compress(b"\n" * 10**7) * 101, "more than the limit of 1 GB"),
    ]:
        (tmp_path / "saved").write_bytes(data)
        refused = pareto("plot saved")
        assert (refused.code, cause in refused.err) == (2, True), refused.err


def test_result_packed_in_another_way_is_named(pareto, tmp_path):
    text = pareto("solve plan.lp --format=jsonl").out
    (tmp_path / "saved").write_bytes(lzma.compress(text.encode()))
    assert "unpack the file, or use gzip" in pareto("merge saved").err


def test_file_of_the_wrong_kind_is_named(pareto, tmp_path):
    def printed(words: str) -> bytes:
        return pareto(words).out.encode()

    def assert_refused(commands: list[str], cause: str):
        for words in commands:
            run = pareto(words)
            assert (run.code, run.out, cause in run.err) == (2, "", True), (words, run.err)

    result = printed("solve plan.lp --format=jsonl")
    samples = [path.read_bytes() for path in (ROOT / "tests/io/data").glob("p*")]
    for data, as_model, as_result in [
        (result, "a result, not a model; pareto merge", None),
        (gzip.compress(result.decode().encode("utf-16")), "a result, not a model", None),
        ((ROOT / "examples/request.json").read_bytes(), "a gRPC request", "a gRPC request"),
        (printed("solve plan.lp --format=csv"), "a printed result", "CSV"),
        (printed("solve plan.lp"), "a printed result", "a printed table"),
        (printed("plot plan.lp"), "a web page", "a web page"),
        (gzip.compress(MODEL.encode()), None, "a model"),
        *((sample, None, "a model") for sample in samples),
    ]:
        (tmp_path / "given").write_bytes(data)
        if as_model:
            assert_refused(["solve given", "pick given", "convert given a.lp"], f"is {as_model}")
        if as_result:
            readers = ["merge given", "solve plan.lp --resume=given"]
            assert_refused(readers, f"given looks like {as_result}; only JSON Lines")
