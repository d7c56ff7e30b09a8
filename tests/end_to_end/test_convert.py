"""`pareto convert`, and the formats that only a whole program shows at work."""

import gzip
import json
import resource
import stat
from pathlib import Path

import grpc
import models
import pytest
from google.protobuf import json_format
from pareto.v1 import front_pb2, model_pb2, service_pb2

DATA = Path(__file__).parents[1] / "io" / "data"


def front(programs, path, *flags) -> list[tuple]:
    run = programs.pareto("solve", path, "--format=jsonl", *flags).finish()
    assert run.code == 0, run.err
    return sorted(tuple(point["objectives"]) for point in run.records("point"))


def convert(programs, *arguments, **options):
    return programs.pareto("convert", *arguments, **options).finish()


def test_a_chain_of_formats_keeps_the_front(programs, tmp_path):
    knapsack = models.Knapsack.random(seed=5)
    source = programs.new_file(".lp", knapsack.lp())
    for name, start in [
        ("a.json", b"{"),
        ("b.MPS", b"NAME"),
        ("c.mop.gz", b"\x1f\x8b"),
        ("d.lp", b"Maximize"),
    ]:
        run = convert(programs, source, tmp_path / name)
        assert (run.code, run.out, run.err) == (0, "", "")
        source = tmp_path / name
        assert source.read_bytes().startswith(start)
        assert front(programs, source) == knapsack.front()
    assert gzip.decompress((tmp_path / "c.mop.gz").read_bytes()).endswith(b"ENDATA\n")
    assert convert(programs, source, "-", "--to=json").out == (tmp_path / "a.json").read_text()


@pytest.mark.parametrize("name", ["plan.lp", "plan.mof.json", "cone.vlp"])
def test_json_is_the_json_form_of_the_proto(programs, name):
    text = convert(programs, DATA / name, "-", "--to=json").out
    model = json_format.Parse(text, model_pb2.Model())
    for snake_case in False, True:
        theirs = json_format.MessageToJson(
            model, preserving_proto_field_name=snake_case, use_integers_for_enums=snake_case
        )
        assert convert(programs, programs.new_file("", theirs), "-", "--to=json").out == text


def test_a_large_file_reaches_a_client_with_the_usual_limits(server):
    names = [f"{'v' * 200}{j}" for j in range(100)]
    row = {"terms": {"indices": range(100), "values": [2] * 100}, "upper": 1}
    model = {
        "variables": [{"name": name} for name in names],
        "constraints": [row] * 300,
        "objectives": [{"sense": "SENSE_MINIMIZE"}],
    }
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        call = channel.unary_stream(
            "/pareto.v1.ParetoService/Convert",
            service_pb2.ConvertRequest.SerializeToString,
            service_pb2.SolveResponse.FromString,
        )
        _, *chunks, last = call(service_pb2.ConvertRequest(model=model, format="FILE_FORMAT_LP"))
        for fields, cause in [
            ({"model": model}, "format must be"),
            ({"model": model | {"format_version": 2}}, "model.format_version is 2"),
            ({"model": model | {"cone": {}}}, "model.cone has no generators"),
            ({"model": model | {"cone": {"generators": [{}]}}}, "model.cone.generators"),
        ]:
            with pytest.raises(grpc.RpcError, match=cause):
                next(call(service_pb2.ConvertRequest(**fields)))
    text = b"".join(response.chunk for response in chunks).decode()
    assert last.summary.outcome == front_pb2.OUTCOME_COMPLETE
    assert len(text) > 4 << 20
    assert text.count(f"2 {names[-1]}") == 300
    assert text.endswith("End\n")


def test_a_changed_name_is_reported(programs, tmp_path):
    model = {"formatVersion": 1, "variables": [{"name": "a b"}], "objectives": [{"sense": 1}]}
    run = convert(programs, programs.new_file(".json", json.dumps(model)), tmp_path / "out.lp")
    assert run.code == 0
    assert '"a b" to "a_b"' in run.err


def test_failure_leaves_the_old_file(programs, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    plan, broken = DATA / "plan.lp", programs.new_file(".lp", "Minimize\n x +")
    old = programs.new_file(".lp", "old")
    files = sorted(tmp_path.iterdir())
    for arguments, options, code, cause in [
        ([broken, old], {}, 2, "line 2"),
        ([DATA / "cone.vlp", old], {}, 2, "ordering cone"),
        ([old, old], {}, 2, "is also the input"),
        ([plan, old], {"preexec_fn": little_room}, 7, "File too large"),
        ([plan, tmp_path / "missing" / "out.lp"], {}, 7, "No such file"),
        ([plan, tmp_path, "--to=lp"], {}, 7, "Is a directory"),
        ([plan, tmp_path / "out.vlp"], {}, 2, "names no format"),
        ([plan, tmp_path / "out.mof.json"], {}, 2, "names no format"),
    ]:
        run = convert(programs, *arguments, **options)
        assert run.code == code
        assert cause in run.err
        assert (old.read_text(), sorted(tmp_path.iterdir())) == ("old", files)


def test_links_and_permissions_are_kept(programs, tmp_path):
    old = programs.new_file(".lp", "old")
    old.chmod(0o640)
    link = tmp_path / "link.lp"
    link.symlink_to(old.name)
    assert convert(programs, DATA / "plan.mps", link).code == 0
    assert link.is_symlink()
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert "café" in old.read_text()


@pytest.mark.parametrize("name", ["pulp.lp", "pulp.mps", "pyomo.lp", "pyomo.mps"])
def test_objective_added_to_a_file_from_a_modelling_tool(programs, tmp_path, name):
    # The models are in write_samples.py.
    plans = [(a, b) for a in range(5) for b in range(9)]
    if name.startswith("pulp"):
        points = {
            (3 * a + 5.5 * b - 2 * shift, used)
            for a, b in plans
            for shift in (0, 1)
            if (used := 2 * a + 4 * b - 10 * shift) <= 3
        }
    else:
        points = {
            (3 * a + 5.5 * b + 7, used) for a, b in plans if 1 <= (used := 2 * a + 4 * b) <= 13
        }
    best = [z for z in points if not any(w != z and w[0] >= z[0] and w[1] <= z[1] for w in points)]
    assert front(programs, DATA / name, "--add-minimize=wood") == sorted(best)
    assert convert(programs, DATA / name, tmp_path / "both.lp", "--add-minimize=wood").code == 0
    assert front(programs, tmp_path / "both.lp") == sorted(best)


def test_ordering_cone(programs):
    cone = DATA / "cone.vlp"
    assert front(programs, cone) == [(0, 0), (0, 1), (1, 0)]
    header = programs.pareto("solve", cone, "--format=jsonl").finish().records()[0]
    assert header["cone"] == {"generators": [[2, 1], [1, 2]], "is_dual": False}
    run = programs.pareto("pick", cone).finish()
    assert (run.code, run.out) == (2, "")
    assert "ordering cone" in run.err
