"""A Spark Connect client with no jar and no JVM, and a server that has the connector."""

import re
from contextlib import contextmanager
from pathlib import Path

import pyspark
import pytest
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from support import ROOT, SPARK_SETTINGS, TARGET, free_port, identities, identities_in, jars_of, serving

import spark_mixpanel

pytestmark = [
    pytest.mark.install,
    # PySpark 3.5 warns of its own use of distutils and pandas, dozens of times.
    pytest.mark.filterwarnings(r"ignore:::pyspark\.sql\..*"),
]

DAYS = {"from_date": "2025-03-01", "to_date": "2025-03-02"}
SETTING = "spark.datasource.mixpanel."
# PySpark 3.5's client can deadlock if a session is garbage-collected while another starts its thread pool.
STOPPED_SESSIONS = []


@pytest.fixture(scope="module")
def address(sandbox, tmp_path_factory):
    with server(tmp_path_factory.mktemp("connect")) as url:
        yield url


@contextmanager
def server(folder, settings=()):
    """Its default address is the sandbox's, but it has no credentials."""
    (folder / "spark.conf").write_text("\n".join([*(f"{k} {v}" for k, v in SPARK_SETTINGS.items()), *settings]))
    port = free_port()
    jars = [*map(str, (TARGET / "jars").glob("*.jar")), *jars_of("connect")]
    command = [
        Path(pyspark.__file__).parent / "bin" / "spark-submit",
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer"),
        *("--jars", ",".join(jars)),
        *("--conf", "spark.connect.grpc.binding.address=127.0.0.1"),
        *("--conf", f"spark.connect.grpc.binding.port={port}"),
        *("--properties-file", folder / "spark.conf"),
        "spark-internal",
    ]
    with pytest.MonkeyPatch.context() as patch:
        for name in ("MP_USERNAME", "MP_SECRET", "MP_PROJECT_ID"):
            patch.delenv(name, raising=False)
        patch.setenv("SPARK_HOME", str(Path(pyspark.__file__).parent))
        with serving(command, port, folder):
            yield f"sc://127.0.0.1:{port}"


@pytest.fixture
def connect(address, monkeypatch):
    """Opens sessions on the server."""
    # PySpark sets this by itself, and would leave it set for the other tests.
    monkeypatch.setenv("SPARK_CONNECT_MODE_ENABLED", "1")
    sessions = []

    def open_session(url=address):
        sessions.append(SparkSession.Builder().remote(url).create())
        return sessions[-1]

    yield open_session
    for session in sessions:
        session.stop()
    STOPPED_SESSIONS.extend(sessions)


def read(spark, sandbox, **options):
    return spark.read.format("mixpanel").options(**{**sandbox.options, **options})


def message_of(action):
    with pytest.raises(PySparkException) as error:
        action()
    return str(error.value)


def test_events_cost_one_request(connect, small_sandbox):
    events = read(connect(), small_sandbox, **DAYS).load()

    assert identities_in(events) == identities(small_sandbox.truth(**DAYS))
    assert small_sandbox.exports() == 1


def test_a_report(connect, small_sandbox):
    report = read(connect(), small_sandbox, **DAYS, events="Search", mode="total").load("insights")
    searches = {event for event in identities(small_sandbox.truth(**DAYS)) if event[0] == "Search"}

    assert [row["count"] for row in report.collect()] == [len(searches)]
    assert sum("/api/query/insights" in line for line in small_sandbox.requests()) == 1


def test_a_view_keeps_one_load(connect, small_sandbox):
    """Without one, Spark 3.5 loads the DataFrame anew for each call."""
    spark = connect()
    read(spark, small_sandbox, **DAYS, events="Search").load("insights").createTempView("searches")
    read(spark, small_sandbox, **DAYS, infer_schema=True).load().createTempView("events")
    spark.catalog.cacheTable("events")

    for view in ("searches", "events"):
        assert spark.table(view).count() == len(spark.table(view).collect()) > 0
    assert len(small_sandbox.requests()) == 3, "the report, the sample and the export"


def test_the_first_line_of_an_error_holds_our_message(connect, sandbox):
    spark = connect()
    refused = {**sandbox.options, **DAYS, "secret": "wrong-secret"}
    stream = spark.readStream.format("mixpanel").options(**refused).load().writeStream.format("noop")

    from_load = message_of(read(spark, sandbox, form_date="today").load().collect)
    from_a_task = message_of(read(spark, sandbox, **refused).load().collect)
    from_a_stream = message_of(stream.trigger(availableNow=True).start().awaitTermination)

    assert from_load.startswith("(io.github.sparkmixpanel.error.ConfigException) Unknown option 'form_date'")
    for message in (from_a_task, from_a_stream):
        assert "was refused (HTTP 401: Unable to authenticate request)" in message.splitlines()[0]
        assert "wrong-secret" not in message


@pytest.mark.parametrize("streaming", [False, True], ids=["batch", "stream"])
def test_a_write_to_duckdb_with_the_sessions_settings(connect, small_sandbox, tmp_path, streaming):
    spark = connect()
    for name, value in {**small_sandbox.options, **DAYS}.items():
        spark.conf.set(SETTING + name, value)
    target = {"path": str(tmp_path / "shop.db"), "table": "events"}

    if streaming:
        writer = spark.readStream.format("mixpanel").load().writeStream.format("duckdb").options(**target)
        writer.trigger(availableNow=True).start(checkpointLocation=str(tmp_path / "checkpoint")).awaitTermination()
    else:
        spark.read.format("mixpanel").load().write.format("duckdb").options(**target).mode("append").save()

    written = spark.read.format("duckdb").options(**target).load()
    assert identities_in(written) == sorted(set(identities(small_sandbox.truth(**DAYS))))


def test_a_sync_runs_on_the_server(connect, small_sandbox, tmp_path):
    spark = connect()
    target = {"table": "events", "path": str(tmp_path / "shop.db")}

    result = spark_mixpanel.sync(spark, **target, **small_sandbox.options, **DAYS)

    truth = sorted(set(identities(small_sandbox.truth(**DAYS))))
    assert identities_in(spark.read.format("duckdb").options(**target).load()) == truth
    assert (result.added, small_sandbox.exports()) == (len(truth), 1)


def test_a_report_brings_its_rows(connect, small_sandbox):
    spark = connect()
    searches = spark_mixpanel.report(spark, "insights", events="Search", **DAYS, **small_sandbox.options)
    assert (searches.title, searches.df.count(), searches.df.count()) == ("Search", 2, 2)
    assert len(small_sandbox.requests()) == 1


def two_equal_orders(spark):
    return spark.sql("SELECT 'Order' AS event_name, now() AS event_time, 'ann' AS distinct_id FROM range(2)")


def test_a_write_brings_its_warnings(connect, small_sandbox):
    rows = two_equal_orders(connect())
    with pytest.warns(spark_mixpanel.MixpanelWarning, match="repeat another row"):
        assert spark_mixpanel.write(rows, **small_sandbox.options).sent == 2


def test_a_write_raises_the_connectors_error(connect, small_sandbox):
    rows = two_equal_orders(connect())
    with pytest.raises(spark_mixpanel.AuthenticationError):
        spark_mixpanel.write(rows, **{**small_sandbox.options, "secret": "wrong"})


def test_a_cached_view_outlasts_the_servers_plan_cache(connect, small_sandbox):
    spark = connect()
    read(spark, small_sandbox, **DAYS).load().createTempView("events")
    events = spark.table("events").cache()
    events.count()

    for other in range(40):
        spark.range(other).filter("id > 0").count()

    assert events.count() > 0
    assert small_sandbox.exports() == 1


def test_each_client_has_its_own_settings(connect, small_sandbox):
    sessions = {"2025-03-01": connect(), "2025-03-02": connect()}
    for day, spark in sessions.items():
        for name, value in {**small_sandbox.options, "from_date": day, "to_date": day}.items():
            spark.conf.set(SETTING + name, value)

    for day, spark in sessions.items():
        assert identities_in(spark.read.format("mixpanel").load()) == identities(small_sandbox.truth(day, day))


@pytest.mark.parametrize("redacts", [False, True], ids=["plain", "as-the-guide-says"])
def test_secrets_in_the_event_log_are_warned_of_or_hidden(connect, small_sandbox, tmp_path, redacts):
    guide = (ROOT / "docs" / "guide" / "connect.md").read_text(encoding="utf-8")
    rule = re.findall(r"^spark\.sql\.redaction\.string\.regex .*", guide, re.MULTILINE)
    (tmp_path / "events").mkdir()
    log = ["spark.eventLog.enabled true", f"spark.eventLog.dir {tmp_path}/events", "spark.eventLog.compress false"]
    secrets = [small_sandbox.options["secret"], "sandbox-project-token"]

    with server(tmp_path, [*log, "spark.log.level WARN", *(rule if redacts else [])]) as url:
        spark = connect(url)
        events = read(spark, small_sandbox, **DAYS).load()
        events.count()
        events.write.format("mixpanel").options(**small_sandbox.options).mode("append").save()
        profiles = spark.sql("SELECT 'u1' AS distinct_id, 1 AS n").write.format("mixpanel").mode("append")
        profiles.options(**small_sandbox.options, project_token=secrets[1]).save("profiles")
        spark_mixpanel.sync(spark, path=tmp_path / "shop.db", **small_sandbox.options, **DAYS)
        spark.stop()

    written = "".join(file.read_text() for file in (tmp_path / "events").rglob("[!.]*") if file.is_file())
    assert "PythonCalls" in written
    assert [secret for secret in secrets if secret in written] == ([] if redacts else secrets)
    assert (tmp_path / "server.log").read_text().count("Connect server writes each plan") == (0 if redacts else 1)
