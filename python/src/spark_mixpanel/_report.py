"""Runs a report, and keeps its chart and its rows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from spark_mixpanel._call import call, new_view_name

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


@dataclass(frozen=True, repr=False)
class Report:
    """A report that has run. A notebook shows its chart, and `print` draws it with characters."""

    title: str
    df: DataFrame
    """The rows behind the chart. Using them sends no request."""
    html: str
    """A whole page, to save and share."""
    _cell: str
    _text: str

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._cell


def report(spark: SparkSession, kind: str, **options: object) -> Report:
    """Runs an `insights`, `funnel`, `retention` or `flow` report, with the options of `spark.read.format("mixpanel")`.

    Mixpanel computes it, for one request. With `source`, the name of a table or view, Spark does.
    """
    rows = new_view_name()
    drawn = call(spark.range(0), {**options, "resource": kind}, function="report", rows_view=rows)
    frame = spark.table(rows)
    # A frame of Spark Connect looks its view up again at each use.
    if ".connect." not in type(spark).__module__:
        spark.catalog.dropTempView(rows)
    return Report(drawn["title"], frame, drawn["page"], drawn["cell"], drawn["text"])
