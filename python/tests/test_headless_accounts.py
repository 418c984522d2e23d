"""The connector and Mixpanel's own client each read the account files that the other wrote."""

import json
import threading
import urllib.request
import webbrowser
from http.client import HTTPConnection
from pathlib import Path
from subprocess import PIPE, Popen
from urllib.parse import urlsplit

import mixpanel_headless as mp
import pytest
from headless import client_at
from support import run

SECRET = 'a "made-up" \\ sécret'


@pytest.fixture(autouse=True)
def variables(sandbox, tmp_path):
    with client_at(sandbox.url, tmp_path) as patch:
        patch.chdir(tmp_path)
        yield patch


def command(*arguments, **variables):
    return run(["mp-spark", *arguments], Path.cwd(), variables).stdout


def session_of_client(**selection):
    with mp.Workspace(**selection) as workspace:
        pinned = workspace.session.workspace
        return workspace.account.name, workspace.account.region, int(workspace.project.id), pinned and pinned.id


def session_of_connector(*flags):
    session = json.loads(command(*flags, "session", "-f", "json"))
    return session["account"], session["region"], int(session["project"]), session["workspace"]


def events_by_client():
    with mp.Workspace() as workspace:
        return workspace.events()


def events_by_connector():
    return [row["name"] for row in json.loads(command("inspect", "events", "-f", "json"))]


def expire(tokens_file):
    tokens = json.loads(tokens_file.read_text())
    tokens_file.write_text(json.dumps(tokens | {"expires_at": "2020-01-01T00:00:00+00:00"}))
    return tokens["access_token"]


def move_to_another_machine(variables, bridge):
    (bridge.parent / ".mp").rename(bridge.parent / "left-behind")
    variables.setenv("MP_AUTH_FILE", str(bridge))


def log_in_with_client(variables):
    def approve(url):
        threading.Thread(target=lambda: urllib.request.urlopen(url).close()).start()
        return True

    variables.setattr(webbrowser, "open", approve)
    mp.accounts.add("me", type="oauth_browser", region="us")
    mp.accounts.login("me")


def log_in_with_connector(_):
    login = ["mp-spark", "login", "--name", "me", "--region", "us", "--no-browser"]
    with Popen(login, stdin=PIPE, stdout=PIPE, stderr=PIPE, text=True) as process:
        url = next(word for line in process.stderr for word in line.split() if "/oauth/authorize" in word)
        approval = HTTPConnection(urlsplit(url).netloc)
        approval.request("GET", f"{urlsplit(url).path}?{urlsplit(url).query}")
        _, errors = process.communicate(approval.getresponse().headers["Location"] + "\n", timeout=120)
        approval.close()
    assert process.returncode == 0, errors


def test_the_connector_reads_and_keeps_the_clients_config():
    mp.accounts.add("team", type="service_account", region="eu", default_project="11", username="sa", secret=SECRET)
    mp.accounts.add("ci", type="oauth_token", region="in", token="made-up")
    mp.targets.add("nightly", account="ci", project="22", workspace=33)
    mp.session.use(account="team", workspace=44)

    assert session_of_connector() == ("team", "eu", 11, 44)
    assert command("account", "token", "ci").strip() == "made-up"

    command("target", "use", "nightly")
    assert session_of_client() == ("ci", "in", 22, 33)
    assert mp.Workspace(account="team").account.secret.get_secret_value() == SECRET


def test_the_client_reads_and_keeps_the_connectors_config():
    team = ["--type", "service_account", "--region", "eu", "--project", "11", "--username", "sa"]
    command("account", "add", "team", *team, MP_SECRET=SECRET)
    command("account", "add", "ci", "--type", "oauth_token", "--region", "in", "--token-env", "CI_TOKEN")
    command("target", "add", "nightly", "--account", "ci", "--project", "22", "--workspace", "33")

    assert session_of_client() == ("team", "eu", 11, None)
    assert mp.Workspace().account.secret.get_secret_value() == SECRET
    assert mp.Workspace(target="nightly").account.token_env == "CI_TOKEN"

    mp.targets.use("nightly")
    assert session_of_connector() == ("ci", "in", 22, 33)


@pytest.mark.parametrize("log_in", [log_in_with_client, log_in_with_connector])
def test_each_renews_the_tokens_that_the_other_saved(log_in, variables, tmp_path):
    """The sandbox takes a refresh token once, and only from the OAuth client that it was given to."""
    log_in(variables)
    tokens = tmp_path / ".mp" / "accounts" / "me" / "tokens.json"

    first = expire(tokens)
    renewed = command("account", "token", "me").strip()
    assert mp.accounts.token("me") == renewed != first

    expire(tokens)
    assert mp.accounts.token("me") != renewed
    assert command("account", "token", "me").strip() == mp.accounts.token("me")


@pytest.mark.parametrize("writer", ["client", "connector"])
@pytest.mark.parametrize("account", ["service_account", "oauth_browser"])
def test_a_bridge_file_alone_gives_access(writer, account, sandbox, variables, tmp_path):
    bridge = tmp_path / "bridge.json"
    project = sandbox.options["project_id"]
    if account == "oauth_browser":
        log_in_with_client(variables)
    else:
        credentials = {name: sandbox.options[name] for name in ("username", "secret")}
        mp.accounts.add("me", type=account, region="us", **credentials)

    if writer == "client":
        mp.accounts.export_bridge(to=bridge, account="me", project=project)
    else:
        command("account", "export-bridge", "--account", "me", "--project", project, "--to", bridge)
    move_to_another_machine(variables, bridge)

    assert "Purchase" in (events_by_connector() if writer == "client" else events_by_client())
