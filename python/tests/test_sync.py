"""What Python adds to the sync: its arguments, its result, its warnings and its error."""

import json
from datetime import date, datetime, timedelta, timezone

import pytest
from pyspark.errors import PySparkException
from support import identities, identities_in

import spark_mixpanel

FIRST, LAST = date(2025, 3, 1), date(2025, 3, 3)


@pytest.fixture
def sync(spark, small_sandbox, tmp_path):
    def run(**options):
        given = {**small_sandbox.options, "from_date": FIRST, "to_date": LAST, **options}
        return spark_mixpanel.sync(spark, path=tmp_path / "shop.db", **given)

    return run


def test_the_result_has_pythons_types(sync, spark, small_sandbox, tmp_path):
    result = sync(events=["Search", "Purchase"], columns={"amount": "DOUBLE"})

    stored = spark.read.format("duckdb").option("table", "events").load(str(tmp_path / "shop.db"))
    truth = {event for event in identities(small_sandbox.truth(FIRST, LAST)) if event[0] in ("Search", "Purchase")}
    assert identities_in(stored) == sorted(truth)
    assert (result.added, result.days, result.held_days) == (len(truth), [(FIRST, LAST)], [])
    assert datetime.now(timezone.utc) - result.oldest_check < timedelta(hours=1)


def test_a_held_day_is_an_error_that_has_the_result(sync, small_sandbox):
    sync()
    small_sandbox.control("answer-short", json.dumps({"answers": 1, "percent": 10}))

    with pytest.raises(spark_mixpanel.IncompleteSyncError, match="allow_deletes") as error:
        sync(refresh_from=FIRST)

    assert LAST in error.value.result.held_days
    assert error.value.result.removed == 0
    assert isinstance(error.value, PySparkException), "which jobs for delta_sync.py catch"


def test_an_archived_day_is_a_warning(sync, small_sandbox):
    sync()
    small_sandbox.control("forget", json.dumps({"before": "2025-03-02"}))

    with pytest.warns(UserWarning, match="2025-03-01, so these days are archived"):
        assert sync(refresh_from=FIRST).archived_days == [FIRST]
