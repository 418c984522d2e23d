"""The Apache Spark connector for Mixpanel. Everything else is `spark.read.format("mixpanel")`."""

from spark_mixpanel._session import configure

__all__ = ["configure"]
