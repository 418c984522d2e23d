"""The connector's errors. Each matches the Java exception of its name."""

from __future__ import annotations

from typing import Any

from pyspark.errors import PySparkException
from pyspark.errors.exceptions import captured

CONNECTOR_ERRORS = "io.github.sparkmixpanel.error."

_convert_as_pyspark = captured.convert_exception


class MixpanelWarning(UserWarning):
    """Something that the connector dropped, cut or doubts."""


class MixpanelError(PySparkException):
    """A failure that the connector reported. `spark.sql.pyspark.jvmStacktrace.enabled` adds the Java frames."""


class ConfigError(MixpanelError):
    """An option or a setting is wrong."""


class ProjectNotFoundError(ConfigError):
    """The account has no such project or workspace."""


class QueryValidationError(ConfigError):
    """A report's definition has faults. Nothing was sent."""


class AuthenticationError(MixpanelError):
    """Mixpanel refused the credentials."""


class RequestError(MixpanelError):
    """Mixpanel refused a request, for a reason that a retry would not change."""


class RateLimitError(MixpanelError):
    """Mixpanel's rate limit outlasted `max_rate_limit_wait`."""


class TransferError(MixpanelError):
    """A download, an upload or the read of a file broke off."""


class DataError(MixpanelError):
    """A reply, a file or a row is not as it must be."""


class CancelledError(MixpanelError):
    """The work was cancelled."""


class StorageError(MixpanelError):
    """A database, a table or a disk failed."""


class DatabaseLockedError(StorageError):
    """Another process has the DuckDB file."""


class DatabaseNotFoundError(StorageError):
    """The DuckDB file does not exist."""


class TableExistsError(StorageError):
    """The table exists already."""


class TableNotFoundError(StorageError):
    """The table does not exist."""


def error_class(java_name: str) -> type[MixpanelError]:
    """Returns `ConfigError` for `ConfigException`, and so on."""
    kind: type[MixpanelError] = globals().get(java_name.replace("Exception", "Error"), MixpanelError)
    return kind


def show_messages_first() -> None:
    """Has a classic session raise these errors, where it would print pages of Java frames."""
    captured.convert_exception = _convert


def _convert(e: Any) -> captured.CapturedException:
    usual = _convert_as_pyspark(e)
    cause = e
    while cause is not None and not cause.getClass().getName().startswith(CONNECTOR_ERRORS):
        cause = cause.getCause()
    if cause is None:
        return usual
    # Code that catches PySpark's own classes must keep working.
    theirs = type(usual) if isinstance(usual, captured.StreamingQueryException) else captured.CapturedException
    ours = error_class(cause.getClass().getSimpleName())
    both: type[captured.CapturedException] = type(ours.__name__, (theirs, ours), {"__module__": ours.__module__})
    return both(origin=cause)
