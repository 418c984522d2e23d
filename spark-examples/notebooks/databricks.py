# Databricks notebook source
# MAGIC %md
# MAGIC # Mixpanel on Databricks
# MAGIC Needs a cluster in Dedicated access mode, on Runtime 16.4 or later, with `spark-mixpanel.jar` installed, and
# MAGIC for the last cell `org.duckdb:duckdb_jdbc:2.0.0.1`. See `docs/guide/install.md`.
# MAGIC
# MAGIC This notebook has not been run on Databricks.

# COMMAND ----------

dbutils.widgets.text("project_id", "", "Mixpanel project id")
dbutils.widgets.dropdown("region", "us", ["us", "eu", "in"], "Mixpanel region")
dbutils.widgets.text("table", "main.default.mixpanel_events", "Table for the events")
dbutils.widgets.text("volume", "/Volumes/main/default/mixpanel", "Volume for the checkpoint and DuckDB")

# COMMAND ----------

# Each read takes these as options. Through spark.conf.set, a secret would reach Spark's event log in clear.
credentials = {
    "username": dbutils.secrets.get("mixpanel", "username"),
    "secret": dbutils.secrets.get("mixpanel", "secret"),
}
spark.conf.set("spark.datasource.mixpanel.project_id", dbutils.widgets.get("project_id"))
spark.conf.set("spark.datasource.mixpanel.region", dbutils.widgets.get("region"))

table = dbutils.widgets.get("table")
volume = dbutils.widgets.get("volume")

# COMMAND ----------

# MAGIC %md ## What the project holds

# COMMAND ----------

display(spark.read.format("mixpanel").options(**credentials).option("resource", "event_names").load())

# COMMAND ----------

# MAGIC %md ## Events into a table
# MAGIC Each run adds what has arrived since the last. Query the table from then on: every action on a Mixpanel
# MAGIC DataFrame downloads again, and Mixpanel allows 60 exports an hour.

# COMMAND ----------

(
    spark.readStream.format("mixpanel")
    .options(**credentials)
    .option("from_date", "30 days ago")
    .option("metadata_columns", "original_event_id")
    .option("columns", "`$city` STRING, `$browser` STRING")
    .load()
    .writeStream.format("delta")
    .option("checkpointLocation", f"{volume}/checkpoint")
    .trigger(availableNow=True)
    .toTable(table)
    .awaitTermination()
)

events = spark.table(table).dropDuplicates(["original_event_id"])
display(events.groupBy("event_name").count())

# COMMAND ----------

# MAGIC %md ## Profiles, and a report
# MAGIC Put your own events in `steps`.

# COMMAND ----------

profiles = (
    spark.read.format("mixpanel")
    .options(**credentials)
    .option("resource", "profiles")
    .option("columns", "`$country_code` STRING")
    .load()
    .select("distinct_id", "`$country_code`")
)
display(events.join(profiles, "distinct_id", "left").groupBy("`$country_code`").count())

# COMMAND ----------

display(
    spark.read.format("mixpanel")
    .options(**credentials)
    .option("resource", "funnel")
    .option("steps", "Sign Up, Add To Cart, Purchase")
    .option("conversion_window", "7")
    .option("last", "30")
    .load()
)

# COMMAND ----------

# MAGIC %md ## A DuckDB file to take away
# MAGIC DuckDB cannot write to a volume, so the file is built on the driver's disk and copied once it is closed.

# COMMAND ----------

import shutil

local_file = "/local_disk0/mixpanel.db"

(
    events.write.format("duckdb")
    .option("path", local_file)
    .option("table", "events")
    .option("key", "event_id")
    .mode("overwrite")
    .save()
)
shutil.copyfile(local_file, f"{volume}/mixpanel.db")
