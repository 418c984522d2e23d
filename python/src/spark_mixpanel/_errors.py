"""Shows the connector's errors as their message, where PySpark would print pages of Java frames."""

from __future__ import annotations

from typing import Any

from pyspark.errors.exceptions import captured

CONNECTOR_ERRORS = "io.github.sparkmixpanel.error."

_convert_as_pyspark = captured.convert_exception


class MixpanelError(captured.CapturedException):
    """A failure that the connector reported. `spark.sql.pyspark.jvmStacktrace.enabled` adds the Java frames."""


def show_messages_first() -> None:
    captured.convert_exception = _convert


def _convert(e: Any) -> captured.CapturedException:
    usual = _convert_as_pyspark(e)
    cause = e
    while cause is not None and not cause.getClass().getName().startswith(CONNECTOR_ERRORS):
        cause = cause.getCause()
    if cause is None:
        return usual
    # Code that catches PySpark's own class for a failed stream must keep working.
    kind = type(usual) if isinstance(usual, captured.StreamingQueryException) else MixpanelError
    return kind(origin=cause)
