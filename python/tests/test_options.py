"""Options as Python users pass them. PySpark turns each value into text with str()."""

import datetime
import json
import uuid
from collections import Counter

import pytest

DAY = datetime.date(2025, 3, 1)


@pytest.fixture
def day(spark):
    return lambda **options: spark.read.format("mixpanel").options(from_date=DAY, to_date=DAY, **options)


@pytest.fixture
def counts(sandbox):
    return Counter(event["event"] for event in sandbox.truth(DAY, DAY))


@pytest.mark.parametrize("container", [list, tuple, set])
def test_a_list_of_names(container, day, counts):
    events = day(events=container(["Sign Up", "Purchase", "it's", 'say "hi"'])).load()

    assert events.count() == counts["Sign Up"] + counts["Purchase"] > 0


def test_scalars(day, counts):
    events = day(infer_schema=True, limit=5, read_timeout=datetime.timedelta(minutes=5), where=None).load()

    assert "plan" in events.columns
    assert events.count() == 5


@pytest.mark.parametrize("columns", [["amount DOUBLE", "`$city` STRING"], {"amount": "double", "$city": "string"}])
def test_columns_as_a_list_or_a_dict(columns, day):
    assert day(columns=columns).load().dtypes[-2:] == [("amount", "double"), ("$city", "string")]


def test_a_report_takes_lists_and_dicts(day):
    steps = ("Sign Up", {"event": "Purchase", "filters": [{"op": "is_true", "property": "gift"}], "label": None})
    where = {"op": "equals", "property": "plan", "value": ["free"]}

    plain = day(steps=steps, where=where, group_by=["country"]).load("funnel").collect()

    assert plain == day(steps=json.dumps(steps), where=json.dumps(where), group_by="country").load("funnel").collect()
    assert {row.event for row in plain} == {"Sign Up", "Purchase"}


def test_an_id_may_look_like_json(spark):
    assert spark.read.format("mixpanel").option("distinct_id", '{"id":1}').load("profiles").count() == 0


def test_a_key_as_a_list(spark):
    rows = spark.createDataFrame([(1, "a"), (1, "b"), (1, "b")], "n INT, s STRING")

    rows.write.format("duckdb").options(table="t", key=["n", "s"]).save("t.db")

    assert spark.read.format("duckdb").option("table", "t").load("t.db").count() == 2


@pytest.mark.parametrize(
    ("resource", "options", "fix"),
    [
        ("events", {"events": {"Purchase": 1}}, "give a list"),
        ("events", {"events": {"Purchase": 1}.keys()}, "list(…)"),
        ("events", {"events": (name for name in ["Purchase"])}, "list(…)"),
        ("events", {"events": [object()]}, "list(…)"),
        ("events", {"events": []}, "at least one"),
        ("events", {"events": set()}, "at least one"),
        ("events", {"where": ['properties["a"] == 1']}, "not a list"),
        ("events", {"to_date": [DAY]}, "a date such as"),
        ("events", {"to_date": datetime.datetime(2025, 3, 1, 12, 30)}, "a date such as"),
        ("profiles", {"distinct_id": ["u1"]}, "not a list"),
        ("profiles", {"distinct_id": [uuid.UUID(int=1)]}, "not a list"),
        ("segmentation", {"event": ["Purchase"]}, "not a list"),
        ("segmentation", {"event": {"Purchase": 1}.keys()}, "not a list"),
        ("segmentation", {"on": {"plan": 1}.keys(), "event": "Purchase"}, "not a list"),
        ("property_values", {"property_name": ("plan", "country")}, "not a list"),
        ("insights", {"events": {"Purchase": 1}.keys()}, "list(…)"),
        ("funnel", {"steps": {"Sign Up", "Purchase"}}, "a set has no order"),
        ("retention", {"born_event": ["A", "B"], "return_event": "B"}, "give one"),
    ],
)
def test_what_cannot_work_is_refused_with_the_fix(resource, options, fix, spark, sandbox):
    asked_before = sandbox.requests()
    dated = {} if resource in ("profiles", "property_values") else {"from_date": DAY}

    with pytest.raises(Exception, match=next(iter(options))) as refusal:
        spark.read.format("mixpanel").options(**dated, **options).load(resource)

    assert fix in str(refusal.value)
    assert sandbox.requests() == asked_before
