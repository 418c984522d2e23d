"""Runs a function in the connector's jar, in a classic session or over Spark Connect."""

from __future__ import annotations

import json
import uuid
import warnings
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, Any

from spark_mixpanel._errors import ConfigError, MixpanelWarning, error_class

if TYPE_CHECKING:
    from collections.abc import Mapping

    from pyspark.sql import DataFrame

PROVIDER = "io.github.sparkmixpanel.python.PythonCalls"


def new_view_name() -> str:
    return f"mixpanel_{uuid.uuid4().hex}"


def call(frame: DataFrame, options: Mapping[str, object], mode: str = "append", **arguments: str) -> dict[str, Any]:
    """Returns the function's result, and raises its warnings and its error as Python's."""
    spark = frame.sparkSession
    view = new_view_name()
    texts = {name: str(value) for name, value in options.items() if value is not None}
    try:
        frame.write.format(PROVIDER).mode(mode).options(view=view, secret_options=json.dumps(texts), **arguments).save()
    except KeyboardInterrupt:
        text = f"The interrupt ended only Python's wait. The {arguments['function']} may go on in Spark."
        warnings.warn(text, MixpanelWarning, stacklevel=3)
        raise
    except Exception as failure:
        if "DATA_SOURCE_NOT_FOUND" in str(failure) and PROVIDER in str(failure):
            raise ConfigError(
                "Spark lacks the connector's jar, or has an older one. Call spark_mixpanel.configure(builder), or add"
                " the jar to the cluster or to the Spark Connect server."
            ) from None
        raise
    outcome = json.loads(spark.table(view).collect()[0][0])
    spark.catalog.dropTempView(view)

    error = outcome.get("error")
    # A warning that the user has turned into an error must not hide the real one.
    with suppress(MixpanelWarning) if error or outcome["result"].get("failures") else nullcontext():
        for warning in outcome["warnings"]:
            warnings.warn(warning, MixpanelWarning, stacklevel=3)
    if error:
        with_frames = str(spark.conf.get("spark.sql.pyspark.jvmStacktrace.enabled", "false")).lower() == "true"
        frames = f"\n\nJVM stacktrace:\n{error['java_trace']}" if with_frames else ""
        raise error_class(error["class"])(error["message"] + frames)
    result: dict[str, Any] = outcome["result"]
    return result
