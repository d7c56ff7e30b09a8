"""Output to a path that is more than a plain new file, and from an unusual process."""

import os
import resource

import models
import pytest


@pytest.fixture(params=["solve --format=jsonl -o", "solve --format=csv -o", "convert --to=mps"])
def words(request):
    command, *flags = request.param.split()
    return [command, "plan.lp", *flags]


@pytest.fixture
def ending(words):
    """What the last line of the output holds."""
    return "ENDATA" if words[0] == "convert" else "complete"


@pytest.fixture
def write(programs, tmp_path, words):
    (tmp_path / "plan.lp").write_text(models.line(30))

    def run(path, *flags, **options):
        return programs.pareto(*words, path, *flags, cwd=tmp_path, **options).finish()

    return run


def test_standard_output_is_not_needed(write, tmp_path, ending):
    reader, writer = os.pipe()
    os.close(reader)
    assert write("unread", stdout=writer).code == 0
    os.close(writer)
    assert write("closed", preexec_fn=lambda: os.close(1)).code == 0
    for name in "unread", "closed":
        assert ending in (tmp_path / name).read_text()


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_standard_stream_by_its_path_is_added_to(write, tmp_path, ending, stream):
    with (tmp_path / "log").open("a") as log:
        print("before", file=log, flush=True)
        assert write(f"/dev/{stream}", **{stream: log}).code == 0
        print("after", file=log)
    lines = (tmp_path / "log").read_text().splitlines()
    assert (lines[0], lines[-1]) == ("before", "after")
    assert any(ending in line for line in lines)


def test_links_are_kept(write, tmp_path, ending):
    (tmp_path / "first").write_text("old\n" * 10_000)
    (tmp_path / "hard").hardlink_to(tmp_path / "first")
    (tmp_path / "soft").symlink_to("yet-to-be")
    assert (write("hard").code, write("soft").code) == (0, 0)
    for name in "first", "yet-to-be":
        assert ending in (tmp_path / name).read_text().splitlines()[-1]


def test_limit_on_file_size_is_reported(write):
    run = write("out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
    assert run.code == 7
    assert "cannot write out" in run.err


def test_token_file_is_an_input(write, tmp_path):
    (tmp_path / "token").write_text("secret")
    assert write("token", "--token-file=token").code == 2
    assert (tmp_path / "token").read_text() == "secret"
