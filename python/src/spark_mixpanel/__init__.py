"""The Apache Spark connector for Mixpanel. Everything else is `spark.read.format("mixpanel")`."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from spark_mixpanel._session import configure

if TYPE_CHECKING:
    from spark_mixpanel._errors import (
        AuthenticationError,
        CancelledError,
        ConfigError,
        DatabaseLockedError,
        DatabaseNotFoundError,
        DataError,
        MixpanelError,
        MixpanelWarning,
        ProjectNotFoundError,
        QueryValidationError,
        RateLimitError,
        RequestError,
        StorageError,
        TableExistsError,
        TableNotFoundError,
        TransferError,
    )
    from spark_mixpanel._report import Report, report
    from spark_mixpanel._sync import IncompleteSyncError, SyncResult, sync
    from spark_mixpanel._write import WriteResult, write

__all__ = [
    "AuthenticationError",
    "CancelledError",
    "ConfigError",
    "DataError",
    "DatabaseLockedError",
    "DatabaseNotFoundError",
    "IncompleteSyncError",
    "MixpanelError",
    "MixpanelWarning",
    "ProjectNotFoundError",
    "QueryValidationError",
    "RateLimitError",
    "Report",
    "RequestError",
    "StorageError",
    "SyncResult",
    "TableExistsError",
    "TableNotFoundError",
    "TransferError",
    "WriteResult",
    "configure",
    "report",
    "sync",
    "write",
]

if "pyspark" in sys.modules:
    # Where the jar is a cluster's library, nobody calls configure().
    import_module("spark_mixpanel._errors").show_messages_first()


def __getattr__(name: str) -> object:
    """Imports what needs PySpark on first use, so that the `mp-spark` command starts without it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f"spark_mixpanel.{module}") for module in ("_errors", "_report", "_sync", "_write"))
    return next(getattr(module, name) for module in modules if hasattr(module, name))
