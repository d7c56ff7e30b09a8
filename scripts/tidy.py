"""Runs clang-tidy on every compiled file, except those known to pass.

A pass is remembered under a hash of everything that could change it: the file,
the project's headers that it includes, its flags, and the tool and its settings.
"""

import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pareto-tidy"
TOOL = Path(sys.executable).with_name("clang-tidy")
# GCC 12's std::stable_sort calls a function that the same library deprecates.
EXTRA_ARGUMENTS = ["--extra-arg=-Wno-deprecated-declarations"]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def project_inputs(build: Path) -> dict[Path, list[Path]]:
    """Maps each compiled file to itself and its headers within the project."""
    inputs = {}
    for record in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        names = [line.strip() for line in record.splitlines()[1:]]
        ours = [name for name in names if name.startswith(f"{ROOT}/") or name[:5] != "/usr/"]
        paths = [(build / name).resolve() for name in ours]
        if paths:
            inputs[paths[0]] = paths
    return inputs


def main(build: Path, jobs: int) -> int:
    inputs = project_inputs(build)
    settings = (ROOT / "scripts/requirements-lint.txt").read_text() + (
        ROOT / ".clang-tidy"
    ).read_text()
    entries = json.loads((build / "compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in entries}
    CACHE.mkdir(parents=True, exist_ok=True)

    def passes(source: Path) -> bool:
        digest = hashlib.sha256((settings + commands[source]).replace(str(ROOT), "").encode())
        for path in inputs[source]:
            digest.update(path.read_bytes())
        mark = CACHE / digest.hexdigest()
        if mark.exists():
            return True
        command = [TOOL, "--quiet", *EXTRA_ARGUMENTS, "-p", build, source]
        run = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        if run.returncode != 0:
            print(run.stdout or run.stderr, flush=True)
            return False
        mark.touch()
        return True

    sources = [source for source in commands if not source.is_relative_to(build)]
    if unbuilt := [source for source in sources if source not in inputs]:
        sys.exit(f"{unbuilt[0]} has not been built; run scripts/test first")
    with ThreadPoolExecutor(jobs) as pool:
        failures = list(pool.map(passes, sources)).count(False)
    print(f"clang-tidy: {failures} of {len(sources)} files have findings")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), int(sys.argv[2])))
