"""What the tests share: the sandbox, and jobs in processes of their own."""

import base64
import json
import os
import re
import socket
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pyspark

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "python" / "target"

# Small, quiet and on loopback.
SPARK_SETTINGS = {
    "spark.master": "local[2]",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.session.timeZone": "UTC",
    "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
}

DELTA_SETTINGS = {
    "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
    # The defaults suit a cluster, and cost hundreds of tasks for each commit.
    "spark.databricks.delta.snapshotPartitions": "1",
    "spark.sql.sources.parallelPartitionDiscovery.parallelism": "2",
}


def jars_of(part):
    """Returns the jars that Maven gathered for "delta", "s3" or "connect" on the PySpark under test."""
    return sorted(str(jar) for jar in (TARGET / f"{part}-{pyspark.__version__[0]}").glob("*.jar"))


def delta_settings():
    return {**DELTA_SETTINGS, "spark.jars": ",".join(jars_of("delta"))} if jars_of("delta") else {}


class Sandbox:
    """The stand-in Mixpanel, in a JVM of its own."""

    def __init__(self, folder, *flags):
        self._log = folder / "sandbox.log"
        java = ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", str(TARGET / "sandbox" / "*")]
        with self._log.open("w") as log:
            self._process = subprocess.Popen(
                [*java, "io.github.sparkmixpanel.sandbox.SandboxMain", "--port", "0", *flags], stdout=log
            )
        wait_until(lambda: "MP_USERNAME" in self._log.read_text() or self._process.poll() is not None)
        self.environment = dict(re.findall(r"export (\w+)=(.*)", self._log.read_text()))
        self.url = self.environment["MP_API_BASE_URL"]
        self.options = {
            "base_url": self.url,
            **{name: self.environment[f"MP_{name.upper()}"] for name in ("username", "secret", "project_id")},
        }

    def requests(self):
        """Returns a line for each request so far."""
        return re.findall(r"^# (\d{3} .*)", self._log.read_text(), re.MULTILINE)

    def exports(self):
        """Returns the number of exports so far."""
        return sum("/api/2.0/export" in line for line in self.requests())

    def control(self, path, body=None, **parameters):
        """Calls one of the endpoints under /sandbox/, with POST if there is a body."""
        url = f"{self.url}/sandbox/{path}?{urllib.parse.urlencode(parameters)}"
        login = base64.b64encode(f"{self.options['username']}:{self.options['secret']}".encode()).decode()
        request = urllib.request.Request(url, None if body is None else body.encode())
        request.add_header("Authorization", f"Basic {login}")
        with urllib.request.urlopen(request) as reply:
            return reply.read().decode()

    def truth(self, from_date, to_date):
        return [json.loads(line) for line in self.control("truth", from_date=from_date, to_date=to_date).splitlines()]

    def close(self):
        self._process.terminate()
        self._process.wait()


def identities(lines):
    """Reduces export lines to what `identities_in` gives for the same events."""
    keys = ("$insert_id", "distinct_id")
    return sorted((line["event"], *(line["properties"][key] for key in keys)) for line in lines)


def identities_in(events):
    return sorted(tuple(row) for row in events.select("event_name", "insert_id", "distinct_id").collect())


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(command, port, folder):
    """Runs a server until the block ends, once it listens on that port of loopback."""
    log = folder / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen([str(word) for word in command], cwd=folder, stdout=output, stderr=output)

    def listens():
        assert server.poll() is None, log.read_text()[-6000:]
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    try:
        wait_until(listens)
        yield
    finally:
        server.terminate()
        server.wait()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)


def run(command, folder, variables=None, check=True):
    """Runs a program in a folder outside the checkout, and returns how it ended."""
    ended = subprocess.run(
        [str(word) for word in command],
        cwd=folder,
        env={**os.environ, **(variables or {})},
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert not check or ended.returncode == 0, ended.stdout + ended.stderr[-6000:]
    return ended


def run_python(code, folder, variables=None, python=sys.executable):
    """Runs code in a new process, and so with a Spark of its own. Returns the last line that it printed."""
    return run([python, "-c", code], folder, variables).stdout.splitlines()[-1]
