# Databricks notebook source
# MAGIC %md
# MAGIC # Mixpanel on Databricks
# MAGIC Needs a cluster in Dedicated access mode, on Runtime 16.4 or later, with `spark-mixpanel.jar` and the Python
# MAGIC package installed, and for the last cell `org.duckdb:duckdb_jdbc:2.0.0.1`. See `docs/guide/install.md`.
# MAGIC
# MAGIC This notebook is tested on open-source Spark and Delta Lake. It has not been run on Databricks.

# COMMAND ----------

import shutil
from datetime import date, timedelta

import spark_mixpanel

# COMMAND ----------

dbutils.widgets.text("project_id", "", "Mixpanel project id")
dbutils.widgets.dropdown("region", "us", ["us", "eu", "in"], "Mixpanel region")
dbutils.widgets.text("first_day", str(date.today() - timedelta(days=30)), "First day to keep")
dbutils.widgets.text("table", "main.default.mixpanel_events", "Table for the events")
dbutils.widgets.text("local_disk", "/local_disk0", "Folder on the driver's own disk")
dbutils.widgets.text("volume", "/Volumes/main/default/mixpanel", "Volume for the DuckDB file")

# COMMAND ----------

# Each read takes these as options. Through spark.conf.set, a secret would reach Spark's event log in clear.
credentials = {
    "username": dbutils.secrets.get("mixpanel", "username"),
    "secret": dbutils.secrets.get("mixpanel", "secret"),
}
spark.conf.set("spark.datasource.mixpanel.project_id", dbutils.widgets.get("project_id"))
spark.conf.set("spark.datasource.mixpanel.region", dbutils.widgets.get("region"))

# COMMAND ----------

# MAGIC %md ## What the project holds

# COMMAND ----------

display(spark.read.format("mixpanel").options(**credentials).option("resource", "event_names").load())

# COMMAND ----------

# MAGIC %md ## Events into a Delta table
# MAGIC Run this every night. It reads the recent days again, and 28 older ones in turn, so late events, identity
# MAGIC merges and deletions all reach the table. Events that Mixpanel expires stay. See `docs/guide/sync.md`.
# MAGIC
# MAGIC Query the table from then on: every action on a Mixpanel DataFrame downloads again, and Mixpanel allows 60
# MAGIC exports an hour.

# COMMAND ----------

table = dbutils.widgets.get("table")

result = spark_mixpanel.sync(
    spark, table, from_date=dbutils.widgets.get("first_day"), columns="`$city` STRING, `$browser` STRING", **credentials
)
print(result)

events = spark.table(table)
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

local_file = f"{dbutils.widgets.get('local_disk')}/mixpanel.db"

(
    events.write.format("duckdb")
    .option("path", local_file)
    .option("table", "events")
    .option("key", "event_id")
    .mode("overwrite")
    .save()
)
shutil.copyfile(local_file, f"{dbutils.widgets.get('volume')}/mixpanel.db")
