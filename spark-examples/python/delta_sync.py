"""Keeps a Delta table equal to Mixpanel's events, through identity merges, deletions and late events.

Mixpanel does not say what has changed, so each run reads some days again and replaces them:

- the recent days, from 5 days before the last run until today, however long ago that run was;
- the next 28 of the older days, starting over at the first day once all have had their turn.

After a run, those days equal Mixpanel's export. Any other day is as it was when it last had its turn. A nightly run
costs at most 5 requests. It is one Delta commit, so a run that fails changes nothing.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

DAY = timedelta(days=1)
# Phones deliver events up to five days late.
LOOKBACK = 5 * DAY
NOTE_PREFIX = "mixpanel sync "
SESSION_PREFIX = "spark.datasource.mixpanel."


class Days(NamedTuple):
    first: date
    last: date

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"


def sync(
    spark: SparkSession,
    table: str,
    first_day: date,
    options: Mapping[str, str] | None = None,
    older_days: int = 28,
    last_day: date = date.max,
) -> list[Days]:
    """Creates or updates the table, and returns the days that now equal Mixpanel. `options` are those of the read."""
    options = options or {}
    zone = project_zone(spark, options)
    last_day = min(last_day, datetime.now(ZoneInfo(zone)).date())
    synced_to, next_older = read_progress(spark, table) or (first_day, first_day)

    recent = Days(max(first_day, min(synced_to, last_day) - LOOKBACK), last_day)
    if not first_day <= next_older < recent.first:
        next_older = first_day
    older = Days(next_older, min(next_older + older_days * DAY, recent.first) - DAY)

    ranges, events = [recent], read_events(spark, recent, options, zone)
    if older.first <= older.last:
        ranges, events = [older, recent], read_events(spark, older, options, zone).union(events)

    next_older = older.last + DAY if older.last + DAY < recent.first else first_day
    progress = json.dumps({"synced_to": str(last_day), "next_older": str(next_older)})
    (
        events.write.format("delta")
        .mode("overwrite")
        .partitionBy("day")
        .option("replaceWhere", " OR ".join(f"day BETWEEN '{days.first}' AND '{days.last}'" for days in ranges))
        # The progress is part of the commit, so it is never ahead of the rows.
        .option("userMetadata", NOTE_PREFIX + progress)
        .saveAsTable(table)
    )
    return ranges


def project_zone(spark: SparkSession, options: Mapping[str, str]) -> str:
    """Finds `project_timezone` as the read does. With another zone, a run would replace hours that it did not read."""
    settings = spark.sql("SET").where(F.col("key").startswith(SESSION_PREFIX)).collect()
    for name, value in [*options.items(), *((key.removeprefix(SESSION_PREFIX), value) for key, value in settings)]:
        if value is not None and name.lower().replace("_", "").replace("-", "") == "projecttimezone":
            return str(value)
    return "UTC"


def read_progress(spark: SparkSession, table: str) -> tuple[date, date] | None:
    """Returns the last day that was read, and the older day whose turn is next."""
    if not spark.catalog.tableExists(table):
        return None
    is_run, is_restore = F.col("userMetadata").startswith(NOTE_PREFIX), F.col("operation") == "RESTORE"
    latest = spark.sql(f"DESCRIBE HISTORY {table}").where(is_run | is_restore).orderBy(F.desc("version")).first()
    # A restore takes back rows that the progress still counts.
    if latest is None or latest.operation == "RESTORE":
        return None
    progress = json.loads(latest.userMetadata.removeprefix(NOTE_PREFIX))
    return date.fromisoformat(progress["synced_to"]), date.fromisoformat(progress["next_older"])


def read_events(spark: SparkSession, days: Days, options: Mapping[str, str], zone: str) -> DataFrame:
    # Without refresh, a cache_dir would serve the old days unchanged.
    dates = {"from_date": str(days.first), "to_date": str(days.last), "refresh": "true"}
    events = spark.read.format("mixpanel").options(**options).options(**dates).load()
    # This is the export's day. to_date() would use the session's time zone.
    local_seconds = F.unix_seconds(F.from_utc_timestamp("event_time", zone))
    return events.withColumn("day", F.date_from_unix_date(F.floor(local_seconds / 86400).cast("int")))
