"""The wheel as it is installed: configure(), and the mp-spark command."""

import importlib.metadata
import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from support import ROOT, run, run_python

BIN = Path(sys.executable).parent

# Prints the names of the session's jars, whether the driver can load from the user's own, and a count.
JOB = """
import json, os, spark_mixpanel
from pyspark.sql import SparkSession
builder = SparkSession.builder
{before}
spark = spark_mixpanel.configure(builder).getOrCreate()
day = spark.read.format("mixpanel").options(from_date="2025-03-01", to_date="2025-03-01").load()
day.write.format("duckdb").option("table", "t").save("t.db")
print(json.dumps([
    sorted(os.path.basename(jar) for jar in spark._jsc.sc().listJars().mkString(",").split(",")),
    spark._jvm.Thread.currentThread().getContextClassLoader().getResource("own.txt") is not None,
    spark.read.format("duckdb").option("table", "t").load("t.db").count()]))
"""


@pytest.fixture
def own_jar(tmp_path):
    with zipfile.ZipFile(tmp_path / "own.jar", "w") as jar:
        jar.writestr("own.txt", "")
    return tmp_path / "own.jar"


@pytest.fixture
def all_jars_and_rows(sandbox):
    return [["duckdb_jdbc.jar", "own.jar", "spark-mixpanel.jar"], True, len(sandbox.truth("2025-03-01", "2025-03-01"))]


def test_the_version_is_the_jars():
    assert importlib.metadata.version("spark-mixpanel") in run(["mp-spark", "--version"], BIN).stdout.split()


def test_configure_keeps_the_builders_jars(own_jar, all_jars_and_rows, tmp_path):
    job = JOB.format(before=f"spark_mixpanel.configure(builder.config('spark.jars', '{own_jar}'))")

    assert json.loads(run_python(job, tmp_path)) == all_jars_and_rows


def test_configure_works_under_spark_submit(own_jar, all_jars_and_rows, tmp_path):
    (tmp_path / "job.py").write_text(JOB.format(before=""))

    printed = run([BIN / "spark-submit", "--jars", own_jar, "job.py"], tmp_path).stdout

    assert json.loads(printed.splitlines()[-1]) == all_jars_and_rows


@pytest.mark.install
@pytest.mark.parametrize("place", ["defaults", "arguments", "running session"])
def test_configure_keeps_jars_from_elsewhere(place, own_jar, all_jars_and_rows, tmp_path):
    settings = Path(os.environ["SPARK_CONF_DIR"], "spark-defaults.conf").read_text()
    (tmp_path / "spark-defaults.conf").write_text(f"{settings}spark.jars  {own_jar}\n")
    variables, before = {
        "defaults": ({"SPARK_CONF_DIR": str(tmp_path)}, ""),
        "arguments": (
            {"PYSPARK_SUBMIT_ARGS": f"--jars {own_jar} pyspark-shell"},
            "spark_mixpanel.configure(SparkSession.Builder())",
        ),
        "running session": ({}, f"SparkSession.Builder().config('spark.jars', '{own_jar}').getOrCreate()"),
    }[place]

    assert json.loads(run_python(JOB.format(before=before), tmp_path, variables)) == all_jars_and_rows


def test_the_command_fetches_and_queries(sandbox, tmp_path):
    assert_the_command_works("mp-spark", sandbox, tmp_path)


@pytest.mark.parametrize(
    ("java", "fault"), [(None, "found none in JAVA_HOME"), ("1.8.0_392", "is Java 8"), ("11.0.2", "is Java 11")]
)
def test_a_missing_or_old_java_gets_a_plain_message(java, fault, tmp_path):
    if java:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin" / "java").write_text(f"#!/bin/sh\necho 'openjdk version \"{java}\"' >&2\n")
        (tmp_path / "bin" / "java").chmod(0o755)
    configure = "import pyspark.sql, spark_mixpanel; spark_mixpanel.configure(pyspark.sql.SparkSession.builder)"

    command = run(["mp-spark", "--help"], tmp_path, {"JAVA_HOME": str(tmp_path)}, check=False)
    script = run([sys.executable, "-c", configure], tmp_path, {"JAVA_HOME": str(tmp_path)}, check=False)

    assert command.returncode == 1
    assert re.fullmatch(f"Error: spark-mixpanel needs .*{fault}.*Install JDK 17 or later.*\n", command.stderr)
    assert fault in script.stderr.splitlines()[-1]


@pytest.mark.install
def test_pip_builds_the_jar_from_a_git_url(sandbox, machine_environment, tmp_path):
    """Installs the last commit, with whichever PySpark the extra brings."""
    if not importlib.metadata.version("pyspark").startswith("3."):
        pytest.skip("It makes an environment of its own, so once is enough.")
    environment = tmp_path / "environment"
    run([sys.executable, "-m", "venv", environment], tmp_path)
    # An older pip refuses a URL without a host.
    url = ROOT.as_uri().replace("file://", "file://localhost")
    package = f"spark-mixpanel[spark] @ git+{url}#subdirectory=python"

    run([environment / "bin" / "pip", "install", package], tmp_path, machine_environment)

    job = """
import pyspark.sql, spark_mixpanel
spark = spark_mixpanel.configure(pyspark.sql.SparkSession.builder).getOrCreate()
print(spark.read.format("mixpanel").options(from_date="yesterday", limit=3).load().count())
"""
    variables = {"PATH": f"{environment / 'bin'}:{os.environ['PATH']}", "PYSPARK_PYTHON": f"{environment}/bin/python"}
    assert run_python(job, tmp_path, variables, environment / "bin" / "python") == "3"
    assert_the_command_works(environment / "bin" / "mp-spark", sandbox, tmp_path)
    shutil.rmtree(environment)


def assert_the_command_works(command, sandbox, folder):
    run([command, "fetch", "events", "--from", "2025-03-01", "--to", "2025-03-02", "--path", "shop.db"], folder)

    sql = "SELECT count(*) AS n, 'é' AS text FROM events"
    printed = run([command, "query", "sql", sql, "--path", "shop.db", "-f", "json"], folder, {"LC_ALL": "C"}).stdout

    assert json.loads(printed) == [{"n": len(sandbox.truth("2025-03-01", "2025-03-02")), "text": "é"}]
