"""Runs the Databricks notebook cell by cell, with stand-ins for what Databricks gives it."""

import re
from datetime import date, timedelta
from types import SimpleNamespace

import pytest
from support import ROOT, identities, identities_in

NOTEBOOK = ROOT / "spark-examples" / "notebooks" / "databricks.py"
SOURCE = NOTEBOOK.read_text(encoding="utf-8")


class Widgets:
    """`dbutils.widgets`. As in a job, a given value wins over the default."""

    def __init__(self, **given):
        self._given = given
        self._values = {}

    def text(self, name, default, label):
        self._values[name] = str(self._given.get(name, default))

    def dropdown(self, name, default, choices, label):
        self.text(name, default, label)

    def get(self, name):
        return self._values[name]


@pytest.mark.usefixtures("delta")
def test_every_cell_runs(spark, small_sandbox, tmp_path):
    options = small_sandbox.options
    first_day = date.today() - timedelta(days=4)
    settled = (first_day, first_day + timedelta(days=2))
    (tmp_path / "volume").mkdir()
    widgets = Widgets(
        project_id=options["project_id"],
        first_day=first_day,
        table="notebook_events",
        local_disk=tmp_path,
        volume=tmp_path / "volume",
    )
    secrets = SimpleNamespace(get=lambda scope, key: {"mixpanel": options}[scope][key])
    shown = []
    names = {
        "spark": spark,
        "dbutils": SimpleNamespace(widgets=widgets, secrets=secrets),
        "display": lambda frame: shown.append(frame.collect()),
    }
    spark.conf.set("spark.datasource.mixpanel.base_url", small_sandbox.url)
    # A read that forgot the notebook's credentials would get these.
    spark.conf.set("spark.datasource.mixpanel.username", "nobody")
    spark.conf.set("spark.datasource.mixpanel.secret", "wrong")

    for number, cell in enumerate(SOURCE.split("# COMMAND ----------"), 1):
        exec(compile(cell, f"cell {number}", "exec"), names)

    event_names, by_name, by_country, funnel = shown
    assert {row[0] for row in by_name} <= {row[0] for row in event_names}
    assert sum(row["count"] for row in by_country) == sum(row["count"] for row in by_name) > 0
    assert len(funnel) == 3
    assert names["result"].added == sum(row["count"] for row in by_name)
    copy = spark.read.format("duckdb").option("table", "events").load(str(tmp_path / "volume" / "mixpanel.db"))
    assert identities_in(copy.where(copy.event_date.between(*settled))) == sorted(
        set(identities(small_sandbox.truth(*settled)))
    )
    assert options["secret"] not in spark._jsparkSession.conf().getAll().mkString()


def test_it_is_in_source_format_and_names_the_tested_driver():
    driver = re.search(r"<duckdb.version>(.*)<", (ROOT / "pom.xml").read_text(encoding="utf-8"))[1]

    assert SOURCE.startswith("# Databricks notebook source\n")
    assert f"`org.duckdb:duckdb_jdbc:{driver}`" in SOURCE
