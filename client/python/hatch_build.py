"""Generates pareto.v1 from proto/ while a wheel is built, so that no copy can go stale."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class GenerateMessages(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (self.target_name, version) != ("wheel", "standard"):
            raise ValueError(
                "this package needs the repository's proto/ folder, so it has no source archive"
                " and no editable install; use `pip wheel` or `pip install`"
            )
        self._output = tempfile.TemporaryDirectory()
        output = self._output.name
        root = Path(self.root).parents[1] / "proto"
        protos = sorted(root.glob("pareto/v1/*.proto"))
        subprocess.run(
            ["protoc", f"-I{root}", f"--python_out={output}", f"--pyi_out={output}", *protos],
            check=True,
        )
        build_data["force_include"][f"{output}/pareto/v1"] = "pareto/v1"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._output.cleanup()
