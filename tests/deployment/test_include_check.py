"""The build's check of the direction of includes."""

import subprocess
from pathlib import Path

import pytest

CHECKER = Path(__file__).parents[2] / "cmake" / "check_includes.cmake"


@pytest.mark.parametrize(
    ("may_use", "source", "header", "is_allowed"),
    [
        ("no other folder", "mip/dense/a.cc", "pareto/mip/dense/b.h", True),
        ("no other folder", "mip/dense/a.cc", "pareto/mip/b.h", False),
        ("`mip`", "mip/dense/a.cc", "pareto/mip/b.h", True),
        ("`mip`", "mip/dense/a.h", "pareto/mip/sparse/b.h", False),
        ("`mip`", "mip/dense/a.h", "../sparse/b.h", False),
        ("`lp`, `mip/*`", "mip/dense/a.h", "pareto/mip/sparse/b.h", True),
        ("`mip`", "mip/dense/no_readme/a.cc", "pareto/mip/dense/b.h", True),
        ("`mip`", "mip/dense/a.cc", "pareto/mip/sparse/no_readme/b.h", False),
    ],
)
def test_a_folder_uses_only_those_that_it_lists(tmp_path, may_use, source, header, is_allowed):
    for name, text in {
        "mip/dense/README.md": f"# dense\n\nNot `mip/sparse`.\n\nMay use: {may_use}.\n",
        "mip/sparse/README.md": "May use: `mip`.\n",
        source: f'#include "{header}"\n',
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    run = subprocess.run(
        ["cmake", f"-DROOT={tmp_path}", "-P", CHECKER], capture_output=True, text=True, check=False
    )
    assert (run.returncode == 0) == is_allowed
    assert is_allowed or source in run.stderr
