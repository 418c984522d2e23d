"""Finds Java, and the jars that this package carries."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

OLDEST_JAVA = 17
ADVICE = f"Install JDK {OLDEST_JAVA} or later, and put it on the PATH or set JAVA_HOME to it."


class Java(NamedTuple):
    command: str
    version: int


def bundled_jars() -> list[Path]:
    folder = Path(__file__).parent / "jars"
    jars = sorted(folder.glob("*.jar"))
    if not jars:
        raise RuntimeError(f"spark-mixpanel found no jars in {folder}. Install it again, without --editable.")
    return jars


def find_java() -> Java:
    """Looks where Spark does: in JAVA_HOME, or else on the PATH."""
    home = os.environ.get("JAVA_HOME")
    command = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if command is None:
        place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise RuntimeError(f"spark-mixpanel needs Java, and found none {place}. {ADVICE}")
    banner = subprocess.run([command, "-version"], capture_output=True, text=True, errors="replace").stderr
    # Java 8 calls itself 1.8.
    match = re.search(r'version "(?:1\.)?(\d+)', banner)
    if match is None:
        raise RuntimeError(f"spark-mixpanel needs Java, and {command} does not run. {ADVICE}")
    return Java(command, require_recent(int(match[1]), command))


def require_recent(version: int, name: str) -> int:
    if version < OLDEST_JAVA:
        raise RuntimeError(f"spark-mixpanel needs a newer Java: {name} is Java {version}. {ADVICE}")
    return version
