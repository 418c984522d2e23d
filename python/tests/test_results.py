"""`report` and `write`: what a notebook's user sees of them."""

import warnings
from datetime import date

import pytest

import spark_mixpanel

MARCH = {"from_date": "2025-03-01", "to_date": "2025-03-02"}
ORDERS = """SELECT 'Order' AS event_name, TIMESTAMP '2025-03-01' AS event_time, concat('u', id) AS distinct_id,
    repeat('<b>', if(id = 0, 100, 1)) AS note, if(id = 2, double('NaN'), 1) AS amount FROM range(0, 3, 1, 1)"""


def test_showing_a_report_and_using_its_rows_cost_one_request(spark, small_sandbox):
    funnel = spark_mixpanel.report(spark, "funnel", steps=["Page View", "Search"], **MARCH, **small_sandbox.options)

    counts = [row["count"] for row in funnel.df.orderBy("step").collect()]

    assert funnel.df.count() == 2
    for shown in (repr(funnel), funnel._repr_html_(), funnel.html):
        assert "Funnel: Page View → Search" in shown
        assert f"{counts[1]:.0f}" in shown
    assert len(small_sandbox.requests()) == 1


def test_a_tasks_warning_is_raised_and_on_the_page(spark, spark_folder):
    line = '{"event": "Buy", "properties": {"time": 1740830400, "distinct_id": "ann"}}\n'
    (spark_folder / "a.jsonl").write_text(line + "broken\n" + line)

    with pytest.warns(spark_mixpanel.MixpanelWarning, match="1 skipped"):
        buys = spark_mixpanel.report(
            spark, "insights", events="Buy", engine="spark", files="a.jsonl", malformed_lines="skip", **MARCH
        )

    assert "1 skipped" in buys.html


def test_a_mistyped_name_in_a_table_is_warned_of(spark):
    spark.sql(ORDERS).createTempView("orders")

    with pytest.warns(spark_mixpanel.MixpanelWarning, match="'Ordre', which matched nothing"):
        spark_mixpanel.report(spark, "insights", events="Ordre", source="orders", **MARCH)


def test_what_has_no_chart_is_refused_by_name(spark):
    with pytest.raises(spark_mixpanel.ConfigError, match="not detail = users"):
        spark_mixpanel.report(spark, "funnel", steps="A, B", engine="spark", detail="users")


def test_a_dry_run_tells_what_would_be_sent(spark):
    with pytest.warns(spark_mixpanel.MixpanelWarning) as warned:
        result = spark_mixpanel.write(spark.sql(ORDERS), project_id=12345, dry_run=True, rejected_rows="skip")

    assert (result.sent, result.refused, result.cut_strings) == (2, 1, 1)
    assert '"distinct_id":"u0"' in result.first_record
    assert "project id    12345" in str(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert any("Rows refused: 1" in str(warning.message) for warning in warned)


def test_a_write_reaches_the_project(spark, small_sandbox):
    result = spark_mixpanel.write(spark.sql(ORDERS).where("distinct_id = 'u1'"), **small_sandbox.options)

    assert (result.sent, result.dry_run, result.first_record) == (1, False, None)
    assert sum(line["event"] == "Order" for line in small_sandbox.truth("2025-03-01", "2025-03-01")) == 1


def test_a_stream_is_refused_by_name(spark):
    with pytest.raises(spark_mixpanel.ConfigError, match="takes no stream"):
        spark_mixpanel.write(spark.readStream.format("rate").load(), project_id=1)


@pytest.mark.parametrize("engine", ["mixpanel", "spark"])
def test_a_reports_rows_are_those_of_a_read(spark, engine):
    options = {"events": "Search", "metadata_columns": "is_complete", "engine": engine, **MARCH}

    rows = spark_mixpanel.report(spark, "insights", **options).df.orderBy("date").collect()

    assert rows == spark.read.format("mixpanel").options(**options).load("insights").orderBy("date").collect()
    assert [row.date for row in rows] == [date(2025, 3, 1), date(2025, 3, 2)]


@pytest.mark.parametrize("setting", [("account", "another"), ("last", "7")])
def test_a_reports_own_options_rank_above_the_sessions(spark, sandbox, setting):
    spark.conf.set(f"spark.datasource.mixpanel.{setting[0]}", setting[1])

    searches = spark_mixpanel.report(spark, "insights", events="Search", **MARCH, **sandbox.options)

    assert sorted(row.date for row in searches.df.collect()) == [date(2025, 3, 1), date(2025, 3, 2)]


def test_a_report_warns_of_days_that_a_synced_table_lacks(spark, delta, small_sandbox, tmp_path):
    table = f"delta.`{tmp_path}/events`"
    spark_mixpanel.sync(spark, table, from_date="2025-03-01", to_date="2025-03-01", **small_sandbox.options)

    with pytest.warns(spark_mixpanel.MixpanelWarning, match="reads 2025-03-02, which the table"):
        spark_mixpanel.report(spark, "insights", events="Search", source=table, **MARCH)


def test_a_clean_dry_run_gives_no_warning(spark):
    with warnings.catch_warnings():
        warnings.simplefilter("error", spark_mixpanel.MixpanelWarning)
        assert spark_mixpanel.write(spark.sql(ORDERS).where("distinct_id = 'u1'"), project_id=1, dry_run=True).sent == 1


def test_a_warning_that_is_an_error_does_not_hide_the_real_one(spark):
    with warnings.catch_warnings(), pytest.raises(spark_mixpanel.DataError):
        warnings.simplefilter("error", spark_mixpanel.MixpanelWarning)
        spark_mixpanel.write(spark.sql(ORDERS), project_id=12345, dry_run=True)


def test_a_sync_with_a_wrong_secret_is_an_authentication_error(spark, small_sandbox, tmp_path):
    with pytest.raises(spark_mixpanel.AuthenticationError):
        spark_mixpanel.sync(spark, path=tmp_path / "a.db", **MARCH, **{**small_sandbox.options, "secret": "wrong"})
