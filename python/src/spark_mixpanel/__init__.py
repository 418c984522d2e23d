"""The Apache Spark connector for Mixpanel. Everything else is `spark.read.format("mixpanel")`."""

from importlib import import_module
from typing import TYPE_CHECKING

from spark_mixpanel._session import configure

if TYPE_CHECKING:
    from spark_mixpanel._sync import IncompleteSyncError, SyncResult, sync

__all__ = ["IncompleteSyncError", "SyncResult", "configure", "sync"]


def __getattr__(name: str) -> object:
    """Imports what needs PySpark on first use, so that the `mp-spark` command starts without it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("spark_mixpanel._sync"), name)
