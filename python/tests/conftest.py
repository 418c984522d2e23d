import os
import shutil
import sys
from contextlib import closing

import pyspark
import pytest
from pyspark.sql import SparkSession
from support import SPARK_SETTINGS, Sandbox, delta_settings

import spark_mixpanel


@pytest.fixture(scope="session")
def machine_environment():
    """The variables from before the tests changed them, with which pip and Maven find their packages."""
    return dict(os.environ)


@pytest.fixture(scope="session", autouse=True)
def isolation(machine_environment, tmp_path_factory):
    """Keeps the developer's own accounts, proxy and Spark away from every test."""
    home = tmp_path_factory.mktemp("home")
    defaults = home / "spark-defaults.conf"
    defaults.write_text("".join(f"{name} {value}\n" for name, value in SPARK_SETTINGS.items()))
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("MP_", "AWS_", "SPARK_", "PYSPARK_")) or name.lower().endswith("_proxy"):
                patch.delenv(name)
        patch.setenv("HOME", str(home))
        patch.setenv("SPARK_CONF_DIR", str(home))
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        yield


@pytest.fixture(scope="session")
def sandbox(isolation, tmp_path_factory):
    """The usual shop, which no test may change. The MP_ variables point at it."""
    with closing(Sandbox(tmp_path_factory.mktemp("sandbox"))) as running, pytest.MonkeyPatch.context() as patch:
        for name, value in running.environment.items():
            patch.setenv(name, value)
        yield running


@pytest.fixture
def small_sandbox(tmp_path_factory):
    """A small shop for one test, which may change its past."""
    with closing(Sandbox(tmp_path_factory.mktemp("sandbox"), "--visits-per-day", "20")) as running:
        yield running


@pytest.fixture(scope="session")
def delta():
    """Skips a test that needs Delta Lake where there is none. On Spark 3.5 the shared Spark has it."""
    if not pyspark.__version__.startswith("3."):
        pytest.skip(f"No release of Delta Lake supports Spark {pyspark.__version__}")


@pytest.fixture(scope="session")
def spark_folder(tmp_path_factory):
    """The working folder of the shared Spark."""
    return tmp_path_factory.mktemp("work")


@pytest.fixture(scope="session")
def shared_spark(sandbox, spark_folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(spark_folder)
        session = spark_mixpanel.configure(SparkSession.Builder().config(map=delta_settings())).getOrCreate()
    yield session
    session.stop()


@pytest.fixture
def spark(shared_spark, spark_folder, monkeypatch):
    """A session with settings and views of its own, in an empty working folder."""
    monkeypatch.chdir(spark_folder)
    yield shared_spark.newSession()
    for entry in spark_folder.iterdir():
        # Spark 4 keeps each session's files there.
        if entry.name != "artifacts":
            shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
