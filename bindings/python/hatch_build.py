"""Builds the Go model into the wheel, so that only whoever builds the wheel needs Go."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    """Adds librmfpga to the package."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        source, go = Path(self.root).parent / "c", shutil.which(os.environ.get("GO", "go"))
        if go is None or not source.is_dir():
            raise RuntimeError("Building rmfpga needs its whole checkout, Go and a C compiler. Or install its wheel.")
        self.scratch = tempfile.TemporaryDirectory()
        library = Path(self.scratch.name, "librmfpga.so")
        command = [go, "build", "-buildmode=c-shared", "-buildvcs=false", "-o", str(library), "."]
        subprocess.run(command, cwd=source, env={**os.environ, "CGO_ENABLED": "1"}, check=True)
        if version == "editable":  # Such an install runs the package where it lies.
            shutil.copy(library, Path(self.root, "rmfpga"))
            return
        build_data["force_include"][str(library)] = "rmfpga/" + library.name
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
