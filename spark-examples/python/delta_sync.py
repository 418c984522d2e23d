"""Keeps jobs working that were written for this file. New jobs call `spark_mixpanel.sync` itself."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from pyspark.sql import SparkSession

import spark_mixpanel

# These options of a read never changed which rows were stored, and a sync does not take them.
UNUSED = {"cachedir", "cachettl", "refresh", "pushfilters"}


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
    """Creates or updates the table, and returns the days that were made equal to Mixpanel's answer."""
    kept: dict[str, Any] = {k: v for k, v in (options or {}).items() if k.lower().replace("_", "") not in UNUSED}
    kept.update(from_date=first_day, to_date=last_day, recheck_days=min(older_days, 730), date_column="day")
    return [Days(*days) for days in spark_mixpanel.sync(spark, table, **kept).days]
