"""What the tests share: the sandbox, and jobs in processes of their own."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path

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
        return [line for line in self._log.read_text().splitlines() if not line.startswith(("#", "export "))]

    def control(self, path, body=None, **parameters):
        """Calls one of the endpoints under /sandbox/, with POST if there is a body."""
        url = f"{self.url}/sandbox/{path}?{urllib.parse.urlencode(parameters)}"
        with urllib.request.urlopen(url, None if body is None else body.encode()) as reply:
            return reply.read().decode()

    def truth(self, from_date, to_date):
        return [json.loads(line) for line in self.control("truth", from_date=from_date, to_date=to_date).splitlines()]

    def close(self):
        self._process.terminate()
        self._process.wait()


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
