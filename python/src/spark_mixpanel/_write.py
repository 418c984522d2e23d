"""Writes to Mixpanel, and tells what came of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from spark_mixpanel._call import call
from spark_mixpanel._errors import ConfigError
from spark_mixpanel._summary import Summary

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


@dataclass(frozen=True)
class WriteResult(Summary):
    """What a write sent, or what a dry run would have."""

    dry_run: bool
    project_id: int
    region: str
    account: str | None
    sent: int
    refused: int
    """Rows that `rejected_rows = "skip"` left out."""
    empty: int
    """Rows with nothing to send, as all their values are null."""
    cut_strings: int
    """Strings that Mixpanel cuts to 255 bytes."""
    requests: int
    first_record: str | None
    """In a dry run, the JSON of the first event or update."""


def write(frame: DataFrame, resource: str = "events", *, mode: str = "append", **options: object) -> WriteResult:
    """Sends the rows as `events`, as `profiles`, or with `mode="overwrite"` as one of the `lookup_tables`.

    It takes the options of `frame.write.format("mixpanel")`, and needs `project_id` or `target`. A write cannot be
    undone, so try it with `dry_run=True` first.
    """
    if frame.isStreaming:
        raise ConfigError('write() takes no stream. Use writeStream.format("mixpanel"), or call it in foreachBatch.')
    return WriteResult(**call(frame, {**options, "resource": resource}, mode, function="write"))
