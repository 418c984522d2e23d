"""An error starts with the connector's message, wherever it arose."""

import pyspark
import pytest
from pyspark.errors import AnalysisException, PySparkException, StreamingQueryException
from support import run_python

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


def test_the_jar_alone_puts_the_message_before_one_frame_of_ours(sandbox, tmp_path):
    code = f"""
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.jars", "{",".join(map(str, bundled_jars()))}").getOrCreate()
try:
    spark.read.format("duckdb").option("query", "FROM absent").load("absent.db")
except Exception as error:
    print(repr(str(error)))
"""

    error = run_python(code, tmp_path)

    assert "absent.db does not exist" in error.split("\\n")[1]
    assert error.count("\\tat io.github.sparkmixpanel") == 1
    # Spark 4 appends its caller's frames to whatever analysis throws.
    if pyspark.__version__.startswith("3."):
        assert error.count("\\tat ") <= 2
