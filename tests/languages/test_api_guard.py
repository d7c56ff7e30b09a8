"""scripts/check-api lets the proto grow, and nothing else."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FIELD = "  bool is_integer = 4;\n"


@pytest.mark.parametrize(
    ("replacement", "complaint"),
    [
        (FIELD + "  // A new field.\n  bool is_new = 999;\n", ""),
        (FIELD + "  bool is_new = 999;\n", "should have a non-empty comment"),
        ("  bool is_integer = 999;\n", "was deleted"),
        ("  bool is_whole = 4;\n", "changed name"),
        ("  int32 is_integer = 4;\n", "changed type"),
    ],
)
def test_change_to_a_field(tmp_path, replacement, complaint):
    proto = shutil.copytree(ROOT / "proto", tmp_path / "proto")
    path = proto / "pareto/v1/model.proto"
    assert FIELD in path.read_text()
    path.write_text(path.read_text().replace(FIELD, replacement))
    run = subprocess.run([ROOT / "scripts/check-api", proto], capture_output=True, text=True)
    assert (run.returncode != 0, complaint in run.stdout) == (bool(complaint), True), run
