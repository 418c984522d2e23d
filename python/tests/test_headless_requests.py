"""The connector sends what Mixpanel's own client sends."""

import itertools
import json
import os
import sys
from contextlib import closing, suppress

import mixpanel_headless as mp
import pytest
from headless import Recorder, client_at, only_loopback
from headless_queries import run_query
from random_queries import RandomQueries

# Set RANDOM_QUERIES to search further.
QUERIES_PER_REPORT = int(os.environ.get("RANDOM_QUERIES", "25"))
CREDENTIALS = {"username": "judge", "secret": "made-up", "region": "us"}

# A project for each query, so that none waits for the rate limit.
projects = itertools.count(1000)


@pytest.fixture
def recorder():
    with closing(Recorder()) as server:
        yield server


@pytest.fixture
def workspace(spark, recorder, tmp_path):
    with client_at(recorder.url, tmp_path):
        mp.accounts.add("judge", type="service_account", default_project=str(next(projects)), **CREDENTIALS)
        with mp.Workspace() as opened:
            yield opened


@pytest.fixture
def sent_by_connector(spark, recorder, workspace):
    def send(resource, **options):
        texts = {name: value if isinstance(value, str) else json.dumps(value) for name, value in options.items()}
        reader = spark.read.format("mixpanel").options(base_url=recorder.url, **CREDENTIALS)
        assert reader.options(project_id=workspace.project.id, **texts).load(resource).collect() == []
        return recorder.take()

    return send


@pytest.mark.parametrize("report", ["insights", "funnel", "retention", "flow"])
def test_random_queries_give_the_same_requests(report, workspace, recorder, sent_by_connector):
    for seed in range(QUERIES_PER_REPORT):
        options = getattr(RandomQueries(seed), report)()
        workspace.use(project=str(next(projects)))

        run_query(workspace, report, options)
        (expected,) = recorder.take()

        assert sent_by_connector(report, **options) == [expected], f"seed {seed}: {json.dumps(options)}"


@pytest.mark.parametrize("mode", ["sankey", "paths", "tree"])
def test_a_flows_bookmark_gives_the_same_request(mode, workspace, recorder, sent_by_connector):
    bookmark = workspace.build_flow_params("Sign Up", mode=mode)

    workspace.run_flow_params(bookmark)

    assert recorder.take() == sent_by_connector("saved_flow", bookmark=bookmark)


@pytest.mark.parametrize(
    ("link", "kind"),
    [
        ("EBrV5bW2u9Mw", "insights"),
        ("https://mixpanel.com/project/{}/view/75/app/insights#EBrV5bW2u9Mw", "retention"),
        ("https://mixpanel.com/project/{}/app/boards#id=5&edited-bookmark=EBrV5bW2u9Mw", "insights"),
        ("mixpanel.com/report/{}/view/75/funnels%23view/12/a-title", "funnels"),
        ("https://mixpanel.com/project/{}/app/flows?from=mail#report/12/", "flows"),
    ],
)
def test_a_url_gives_the_same_requests(link, kind, workspace, recorder, sent_by_connector):
    url = link.format(workspace.project.id)
    bookmark = workspace.build_flow_params("Buy") if kind == "flows" else workspace.build_params("Buy")
    recorder.found = {"id": 12, "slug": "EBrV5bW2u9Mw", "name": "Buys", "type": kind, "params": bookmark}

    workspace.query_report_link(url)

    assert recorder.take() == sent_by_connector("saved_flow" if kind == "flows" else "saved_report", report_url=url)


def test_the_clients_bookmarks_give_the_numbers_of_the_connectors_own(spark, sandbox, workspace):
    def counts(resource, **options):
        rows = spark.read.format("mixpanel").options(**sandbox.options, **options).load(resource).collect()
        return sorted(row["count"] for row in rows)

    purchases = json.dumps(workspace.build_params("Purchase", last=7))
    funnel = json.dumps(workspace.build_funnel_params(["Sign Up", "Purchase"]))

    assert counts("saved_report", bookmark=purchases) == counts("insights", events="Purchase", last=7) != []
    assert counts("saved_report", bookmark=funnel) == counts("funnel", steps="Sign Up, Purchase") != []


def test_the_guard_fails_a_test_that_swallows_its_refusal():
    with pytest.raises(AssertionError, match="tried to reach"), only_loopback(), suppress(PermissionError):
        # Only the notice that Python gives before a connection: there is no socket.
        sys.audit("socket.connect", None, ("elsewhere", 443))
