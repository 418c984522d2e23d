"""Delta tables: the file that older jobs import, and a stream."""

import os
import signal
import subprocess
import sys
from datetime import date

import delta_sync
import pytest
from support import delta_settings, identities, identities_in, run, wait_until

pytestmark = pytest.mark.usefixtures("delta")


def march(day):
    return date(2025, 3, day)


def test_the_old_script_keeps_its_call_and_its_table(spark, small_sandbox, tmp_path):
    table = f"delta.`{tmp_path}/events`"
    options = {**small_sandbox.options, "columns": "amount DOUBLE", "cache_dir": str(tmp_path / "cache")}

    days = delta_sync.sync(spark, table, march(1), options, older_days=3, last_day=march(4))

    assert list(map(str, days)) == ["2025-03-01 to 2025-03-04"]
    assert spark.table(table).columns[-2:] == ["amount", "day"]
    assert identities_in(spark.table(table)) == sorted(set(identities(small_sandbox.truth(march(1), march(4)))))


@pytest.mark.install
def test_a_killed_stream_goes_on_with_each_row_once(spark, small_sandbox, tmp_path):
    job = f"""
from pyspark.sql import SparkSession
import spark_mixpanel
spark = spark_mixpanel.configure(SparkSession.builder.config(map={delta_settings()})).getOrCreate()
(spark.readStream.format("mixpanel").options(**{small_sandbox.options})
    .options(from_date="2025-03-01", to_date="2025-03-12", max_days_per_trigger=3, chunk_days=1).load()
    .writeStream.format("delta").option("checkpointLocation", "checkpoint")
    .trigger(availableNow=True).start("{tmp_path}/events").awaitTermination())
"""

    def kill_once(condition):
        # A group of its own, so that the signal reaches the JVM too.
        process = subprocess.Popen([sys.executable, "-c", job], cwd=tmp_path, start_new_session=True)
        try:
            wait_until(lambda: condition() or process.poll() is not None, seconds=600)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
        assert process.wait() == -signal.SIGKILL

    # In the downloads of the second batch.
    kill_once(lambda: small_sandbox.exports() >= 5)
    assert not (tmp_path / "checkpoint/commits/3").exists()
    # As soon as Delta has the third batch, which is mostly before the checkpoint says so.
    kill_once((tmp_path / "events/_delta_log/00000000000000000002.json").exists)
    run([sys.executable, "-c", job], tmp_path)

    written = spark.read.format("delta").load(str(tmp_path / "events"))
    assert identities_in(written) == identities(small_sandbox.truth(march(1), march(12)))
