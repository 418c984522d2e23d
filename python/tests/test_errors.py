"""An error starts with the connector's message, wherever it arose."""

import re

import pytest
from pyspark.errors import AnalysisException, PySparkException, StreamingQueryException
from support import ROOT, run_python

import spark_mixpanel
from spark_mixpanel._java import bundled_jars

WRONG_SECRET = {"username": "nobody", "secret": "wrong-secret", "from_date": "2025-03-01", "to_date": "2025-03-01"}


def test_from_load(spark):
    with pytest.raises(PySparkException) as error:
        spark.read.format("mixpanel").option("form_date", "today").load()

    assert str(error.value) == "Unknown option 'form_date' for resource events. Did you mean 'from_date'?"


def test_from_planning(spark):
    with pytest.raises(PySparkException, match=r"^A read of events needs a first day[^\n]*$"):
        spark.read.format("mixpanel").load().count()


def test_from_a_task(spark):
    with pytest.raises(PySparkException, match=r"^The export of 2025-03-01[^\n]*Unable to authenticate[^\n]*$"):
        spark.read.format("mixpanel").options(**WRONG_SECRET).load().collect()


def test_from_a_stream(spark):
    events = spark.readStream.format("mixpanel").options(**WRONG_SECRET).load()

    with pytest.raises(StreamingQueryException, match=r"^The export of 2025-03-01[^\n]*$"):
        events.writeStream.format("noop").trigger(availableNow=True).start().awaitTermination()


def test_sparks_own_errors_are_left_alone(spark):
    with pytest.raises(AnalysisException, match="TABLE_OR_VIEW_NOT_FOUND"):
        spark.table("absent")


def test_a_typo_and_a_refusal_have_classes_of_their_own(spark):
    with pytest.raises(spark_mixpanel.ConfigError):
        spark.read.format("mixpanel").option("form_date", "today").load()
    with pytest.raises(spark_mixpanel.AuthenticationError):
        spark.read.format("mixpanel").options(**WRONG_SECRET).load().collect()


def test_every_java_exception_has_its_error():
    sources = (ROOT / "connector/src/main/java/io/github/sparkmixpanel/error").glob("*Exception.java")
    parents = {file.stem: re.search(r"class \w+ extends (\w+)", file.read_text())[1] for file in sources}
    del parents["MixpanelException"]

    for name, parent in parents.items():
        error = getattr(spark_mixpanel, name.replace("Exception", "Error"))
        assert error.__base__.__name__ == parent.replace("Exception", "Error")


def test_the_setting_shows_the_java_frames(spark):
    spark.conf.set("spark.sql.pyspark.jvmStacktrace.enabled", "true")

    with pytest.raises(spark_mixpanel.ConfigError) as error:
        spark_mixpanel.report(spark, "funnel", stepz="A, B")

    assert str(error.value).count("\tat io.github.sparkmixpanel") > 3


def test_a_cluster_library_needs_no_configure(sandbox, tmp_path):
    code = f"""
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.jars", "{",".join(map(str, bundled_jars()))}").getOrCreate()
import spark_mixpanel
try:
    spark.read.format("duckdb").option("query", "FROM absent").load("absent.db")
except spark_mixpanel.DatabaseNotFoundError as error:
    print(len(str(error).splitlines()), spark_mixpanel.report(spark, "insights", events="Purchase").df.count())
"""

    assert run_python(code, tmp_path) == "1 30"
