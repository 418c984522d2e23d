"""The Delta example, and a stream into Delta, against a Mixpanel whose past changes."""

import json
import os
import signal
import subprocess
import sys
from datetime import date, datetime, timezone

import pytest
from delta_sync import Days, project_zone, read_events, sync
from pyspark.errors import PySparkException
from support import delta_settings, identities, identities_in, run, wait_until

pytestmark = pytest.mark.usefixtures("delta")


def march(day):
    return date(2025, 3, day)


def change_the_past(sandbox, day, **properties):
    """Merges one user of that day, deletes another and one event, and imports a late event with those properties."""
    lines = [line["properties"] for line in sandbox.truth(day, day)]
    merged, deleted, other = sorted({line["distinct_id"] for line in lines})[:3]
    insert_id = next(line["$insert_id"] for line in lines if line["distinct_id"] == other)
    noon = int(datetime(day.year, day.month, day.day, 12, tzinfo=timezone.utc).timestamp() * 1000)
    late = {"event": "Late", "properties": {"time": noon, "distinct_id": "u1", "$insert_id": f"late-{day}"}}
    late["properties"].update(properties)
    sandbox.control("merge", json.dumps({"from": merged, "into": "member"}))
    sandbox.control("delete-user", json.dumps({"distinct_id": deleted}))
    sandbox.control("delete-events", json.dumps({"insert_ids": [insert_id]}))
    sandbox.control("import", json.dumps({"events": [late]}))


def test_the_table_follows_a_changing_past(spark, small_sandbox, tmp_path):
    table = f"delta.`{tmp_path}/events`"
    # Neither the session's zone nor a cache may get in the way.
    spark.conf.set("spark.sql.session.timeZone", "Asia/Kathmandu")
    options = {**small_sandbox.options, "columns": "amount DOUBLE", "cache_dir": str(tmp_path / "cache")}

    def run_on(day, **more):
        return sync(spark, table, march(1), {**options, **more}, older_days=3, last_day=march(day))

    def truth(first, last):
        return identities(small_sandbox.truth(march(first), march(last)))

    assert run_on(11) == [Days(march(1), march(11))]
    first_load, waiting_days = truth(1, 11), truth(4, 5)
    change_the_past(small_sandbox, march(2))
    change_the_past(small_sandbox, march(4))
    change_the_past(small_sandbox, march(9), amount="no number")
    assert truth(4, 5) != waiting_days

    # The older days come whole, and the recent ones fail in mid-download.
    with pytest.raises(PySparkException, match="amount"):
        run_on(12, mismatched_values="fail")
    assert identities_in(spark.table(table)) == first_load

    # The failed night and two missed ones are caught up. March 4 and 5 wait for their turn.
    assert run_on(15) == [Days(march(1), march(3)), Days(march(6), march(15))]
    assert identities_in(spark.table(table)) == sorted(truth(1, 3) + waiting_days + truth(6, 15))

    asked_before = small_sandbox.exports()
    assert run_on(16) == [Days(march(4), march(6)), Days(march(10), march(16))]
    assert identities_in(spark.table(table)) == truth(1, 16)
    assert small_sandbox.exports() - asked_before == 2


@pytest.mark.install
def test_the_older_days_start_over_and_an_emptied_day_goes(spark, small_sandbox):
    def run_on(day):
        return sync(spark, "starting_over", march(1), small_sandbox.options, last_day=march(day))

    run_on(8)
    run_on(9)
    gone = [line["properties"]["$insert_id"] for line in small_sandbox.truth(march(1), march(1))]
    small_sandbox.control("delete-events", json.dumps({"insert_ids": gone}))

    assert run_on(10) == [Days(march(1), march(3)), Days(march(4), march(10))]
    assert identities_in(spark.table("starting_over")) == identities(small_sandbox.truth(march(2), march(10)))


@pytest.mark.install
def test_a_run_after_a_restore_reads_every_day(spark, small_sandbox):
    for day in (2, 12):
        sync(spark, "restored", march(1), small_sandbox.options, older_days=1, last_day=march(day))
    spark.sql("RESTORE TABLE restored TO VERSION AS OF 0")

    sync(spark, "restored", march(1), small_sandbox.options, older_days=1, last_day=march(13))

    assert identities_in(spark.table("restored")) == identities(small_sandbox.truth(march(1), march(13)))


def test_an_old_projects_day_is_the_day_of_its_export(spark, small_sandbox):
    zone = "America/Los_Angeles"
    events = read_events(spark, Days(march(9), march(9)), {**small_sandbox.options, "project_timezone": zone}, zone)
    exported = small_sandbox.truth(march(9), march(9))

    assert [row.day for row in events.select("day").collect()] == [march(9)] * len(exported)


def test_the_zone_is_found_wherever_the_read_finds_it(spark):
    assert project_zone(spark, {}) == "UTC"
    spark.conf.set("spark.datasource.mixpanel.project_timezone", "America/Los_Angeles")
    assert project_zone(spark, {}) == "America/Los_Angeles"
    assert project_zone(spark, {"projectTimezone": "Asia/Tokyo"}) == "Asia/Tokyo"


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
