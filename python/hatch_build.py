"""Puts the connector's jar and DuckDB's driver into the package, building them first."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE_JARS = "spark_mixpanel/jars"


class JarsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if (root / "src" / PACKAGE_JARS).is_dir():
            return  # A source distribution already holds them.
        # Maven's own build of this package names the jars that it has just made.
        folder = Path(os.environ.get("SPARK_MIXPANEL_JARS") or build_jars(root))
        destination = PACKAGE_JARS if self.target_name == "wheel" else f"src/{PACKAGE_JARS}"
        build_data["force_include"][str(folder)] = destination


def build_jars(root: Path) -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("Building spark-mixpanel from source needs Maven and JDK 17 or later. Install them first.")
    connector = root.parent / "connector"
    folder = connector / "target" / "wheel-jars"
    build = ["--projects=connector", "-Dquick", "-Dmaven.test.skip", "package"]
    driver = ["dependency:copy-dependencies", "-DincludeArtifactIds=duckdb_jdbc", "-Dmdep.stripVersion"]
    driver.append(f"-DoutputDirectory={folder}")
    if subprocess.run([maven, "--batch-mode", "--quiet", *build, *driver], cwd=root.parent).returncode != 0:
        raise SystemExit("Maven could not build the connector's jar; its output is above. It needs JDK 17 or later.")
    shutil.copy(connector / "target" / "spark-mixpanel.jar", folder)
    return folder
