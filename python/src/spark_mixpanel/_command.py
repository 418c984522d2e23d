"""Starts the `mp-spark` command, which is in the jar."""

from __future__ import annotations

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

from spark_mixpanel._java import Java, bundled_jars, find_java

MAIN_CLASS = "io.github.sparkmixpanel.cli.Main"

# The parts of the JDK that Spark reaches into, and that spark-submit would open for it.
OPENED_PACKAGES = (
    "java.lang",
    "java.lang.invoke",
    "java.net",
    "java.nio",
    "java.util",
    "java.util.concurrent",
    "sun.nio.ch",
    "sun.util.calendar",
)


def main() -> None:
    try:
        java, jars = find_java(), bundled_jars()
    except RuntimeError as unusable:
        sys.exit(f"Error: {unusable}")
    arguments = sys.argv[1:]
    class_path = jars + (_spark_jars() if _needs_spark(arguments) else [])
    command = [java.command, *_jvm_options(java), "-cp", os.pathsep.join(map(str, class_path)), MAIN_CLASS, *arguments]
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    if os.name == "nt":
        sys.exit(subprocess.run(command).returncode)
    # In these locales Java would read the arguments as ASCII.
    if next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    # Java takes this process over, so that Ctrl-C and the exit code are its own.
    os.execv(java.command, command)


def _needs_spark(arguments: list[str]) -> bool:
    """Spark's jars would slow down the commands that do not need it."""
    words = {argument.partition("=")[0] for argument in arguments}
    return bool(words & {"fetch", "sync", "push", "--reports", "--engine"})


def _spark_jars() -> list[Path]:
    """Returns none if there is no Spark: the command then says so, and its help still works."""
    if home := os.environ.get("SPARK_HOME"):
        return [Path(home, "jars", "*")]
    pyspark = importlib.util.find_spec("pyspark")
    return [Path(pyspark.origin).parent / "jars" / "*"] if pyspark and pyspark.origin else []


def _jvm_options(java: Java) -> list[str]:
    options = ["-XX:+UseSerialGC", *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in OPENED_PACKAGES)]
    if java.version >= 24:
        return [*options, "--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow"]
    return [*options, "--add-opens=java.base/sun.security.action=ALL-UNNAMED"]
