"""Calls the connector's sync, and gives its result Python's types."""

from __future__ import annotations

import os
from dataclasses import dataclass
from datetime import date, datetime, timezone
from typing import TYPE_CHECKING, Any

from spark_mixpanel._call import call
from spark_mixpanel._errors import MixpanelError, error_class
from spark_mixpanel._summary import Summary

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


@dataclass(frozen=True)
class SyncResult(Summary):
    """What a sync did."""

    table: str
    requests: int
    days: list[tuple[date, date]]
    """The first and last of each run of days that were made equal to Mixpanel's answer."""
    added: int
    changed: int
    removed: int
    held_days: list[date]
    """All days on which the table keeps rows that Mixpanel's last answer lacked."""
    archived_days: list[date]
    """All days that Mixpanel no longer gives."""
    oldest_check: datetime | None
    """When the day was read that has waited longest for its turn."""
    profiles: int | None


class IncompleteSyncError(MixpanelError):
    """A request failed, or an answer was held. `result` says what was stored all the same."""

    def __init__(self, message: str, result: SyncResult) -> None:
        super().__init__(message)
        self.result = result


def sync(
    spark: SparkSession,
    table: str = "events",
    *,
    path: str | os.PathLike[str] | None = None,
    profiles: bool = False,
    **options: object,
) -> SyncResult:
    """Keeps a copy of the project's events current, in a Delta or Iceberg table or, with `path`, in DuckDB.

    The first call needs `from_date`. The table remembers that, and its project, filters, columns and time zone.
    """
    reply = call(spark.range(0), {**options, "path": path}, function="sync", table=table, profiles=str(profiles))
    if reply["failures"]:
        # A refused secret, say, is also an AuthenticationError.
        incomplete = type(IncompleteSyncError.__name__, (IncompleteSyncError, error_class(reply["cause"])), {})
        incomplete.__module__ = IncompleteSyncError.__module__
        raise incomplete("\n".join(["The sync is incomplete.", *reply["failures"]]), _result_in(reply))
    return _result_in(reply)


def _result_in(reply: dict[str, Any]) -> SyncResult:
    checked = reply["oldest_check"]
    return SyncResult(
        **{name: reply[name] for name in ("table", "requests", "added", "changed", "removed", "profiles")},
        days=[(date.fromisoformat(first), date.fromisoformat(last)) for first, last in reply["days"]],
        held_days=list(map(date.fromisoformat, reply["held_days"])),
        archived_days=list(map(date.fromisoformat, reply["archived_days"])),
        oldest_check=None if checked is None else datetime.fromtimestamp(checked / 1000, timezone.utc),
    )
