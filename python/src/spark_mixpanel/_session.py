"""Adds the jars to a Spark session, beside any that the user has."""

from __future__ import annotations

import os
import re
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spark_mixpanel._java import bundled_jars, find_java, require_recent

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

JARS = "spark.jars"
SUBMIT_ARGUMENTS = "PYSPARK_SUBMIT_ARGS"


def configure(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Returns the builder with the connector and DuckDB's driver added. Call it after setting `spark.jars`."""
    import pyspark

    from spark_mixpanel._errors import show_messages_first

    if tuple(int(part) for part in pyspark.__version__.split(".")[:2]) < (3, 5):
        raise RuntimeError(f"spark-mixpanel needs PySpark 3.5 or later, and this is {pyspark.__version__}. Upgrade it.")
    ours = [jar.as_uri() for jar in bundled_jars()]
    submitted, other_arguments = _split_submit_arguments()
    if pyspark.SparkContext._gateway is not None or "PYSPARK_GATEWAY_PORT" in os.environ:
        theirs = _add_to_running_jvm(pyspark.SparkContext, ours)
    else:
        find_java()
        theirs = submitted or _default_jars()
    show_messages_first()
    jars = ",".join(dict.fromkeys(filter(None, f"{builder._options.get(JARS, '')},{theirs}".split(",") + ours)))
    if submitted:
        # A notebook's own --jars wins over the setting.
        os.environ[SUBMIT_ARGUMENTS] = shlex.join(["--jars", jars, *other_arguments])
    return builder.config(JARS, jars)


def _add_to_running_jvm(context: Any, ours: list[str]) -> str:
    """Under spark-submit or in a shell, it is too late for a setting to reach the driver's class path."""
    context._ensure_initialized()
    jvm = context._jvm
    require_recent(int(jvm.System.getProperty("java.specification.version").split(".")[-1]), "Spark's own")
    loader = jvm.Thread.currentThread().getContextClassLoader()
    running = context._active_spark_context
    for jar in ours:
        loader.addURL(jvm.java.net.URL(jar))
        if running is not None and Path(jar).name not in running._jsc.sc().listJars().mkString(","):
            running._jsc.addJar(jar)
    return str(jvm.System.getProperty(JARS) or "")


def _split_submit_arguments() -> tuple[str, list[str]]:
    """Returns the jars that PySpark would pass to spark-submit, and its other arguments."""
    kept: list[str] = []
    jars = ""
    words = iter(shlex.split(os.environ.get(SUBMIT_ARGUMENTS, "")))
    for word in words:
        flag, _, value = word.partition("=")
        if flag == "--jars":
            jars = value or next(words, "")
        elif flag == JARS and kept[-1:] == ["--conf"]:
            jars = value
            kept.pop()
        else:
            kept.append(word)
    return jars, kept


def _default_jars() -> str:
    """Returns the jars of spark-defaults.conf, which the setting would replace."""
    from pyspark.find_spark_home import _find_spark_home

    home = _find_spark_home()  # type: ignore[no-untyped-call, unused-ignore]
    defaults = Path(os.environ.get("SPARK_CONF_DIR") or Path(home, "conf"), "spark-defaults.conf")
    text = re.sub(r"\\\n\s*", "", defaults.read_text(encoding="utf-8")) if defaults.is_file() else ""
    values: list[str] = re.findall(r"(?m)^[ \t]*spark\.jars[ \t=:]+(.*\S)", text)
    return values[-1] if values else ""
