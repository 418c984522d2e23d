"""Runs Mixpanel's own client, mixpanel_headless, with no way off loopback."""

import json
import os
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from mixpanel_headless._internal import api_client, report_links
from mixpanel_headless._internal.auth import client_registration

LOOPBACK = ("127.0.0.1", "::1", "localhost")
REGIONS = ("us", "eu", "in")

# One list for each guard in force. Python cannot remove an audit hook, so the hook stays and looks here.
_guards = []


def _refuse_other_hosts(event, arguments):
    if not _guards:
        return
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in LOOPBACK:
        _guards[-1].append(host)
        raise PermissionError(f"{host} is not on loopback")


sys.addaudithook(_refuse_other_hosts)


@contextmanager
def only_loopback():
    """Stops any other connection before it is made, and fails even if the caller swallows that error."""
    refused = []
    _guards.append(refused)
    try:
        yield
    finally:
        _guards.pop()
        assert not refused, f"tried to reach {refused}"


@contextmanager
def client_at(url, home):
    """Points the client, and any command that a test starts, at one server and an empty home folder."""
    with pytest.MonkeyPatch.context() as patch, only_loopback():
        for name in [name for name in os.environ if name.startswith("MP_")]:
            patch.delenv(name)
        patch.setenv("HOME", str(home))
        # The client works out its default path when it is imported, which is before HOME moves.
        patch.setenv("MP_CONFIG_PATH", str(home / ".mp" / "config.toml"))
        patch.setenv("MP_API_BASE_URL", url)
        # That variable moves neither its login nor its short links.
        patch.setattr(report_links, "WEB_HOSTS", dict.fromkeys(REGIONS, urlsplit(url).netloc))
        for region in REGIONS:
            patch.setitem(client_registration.OAUTH_BASE_URLS, region, f"{url}/oauth/")
            assert all(address.startswith(url) for address in api_client._endpoints_for(region).values())
        yield patch


class Recorder(ThreadingHTTPServer):
    """Keeps every request, and answers a GET with `found` and a POST with an empty report."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.found = {}
        self.requests = []
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def take(self):
        taken, self.requests = self.requests, []
        return taken

    def close(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._answer(None, {"status": "ok", "results": self.server.found})

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        reply = {"series": {}, "steps": [], "flows": [], "trees": []}
        if "timeComparison" in body["bookmark"].get("displayOptions", {}):
            reply["time_comparison"] = {"series": {}}
        self._answer(body, reply)

    def _answer(self, body, reply):
        url = urlsplit(self.path)
        # Only the client names itself in the query string, and only the connector repeats the project there.
        query = {name: value for name, value in parse_qsl(url.query) if name not in ("query_origin", "project_id")}
        self.server.requests.append({"path": url.path, "query": query, "body": body})
        content = json.dumps(reply).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass
