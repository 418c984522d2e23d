"""The four kinds of chart in a real browser, at the widths of a phone and a desktop."""

import html
import json
import os
import re
import shutil

import pytest
from support import run

import spark_mixpanel

pytestmark = pytest.mark.skipif(not shutil.which("chromium") and "CI" not in os.environ, reason="needs Chromium")

LONG = "A_name_that_never_breaks_" * 4
EVENTS = f"""SELECT element_at(array('Sign Up', '{LONG}', 'Purchase'), int(id % 3) + 1) AS event_name,
    now() - make_dt_interval(0, 0, int(6 * (9000 - id))) AS event_time, string(id DIV 4 % 400) AS distinct_id,
    if(id % 2 = 0, 'free', '{LONG}') AS plan, 1e9 AS amount FROM range(9000)"""
REPORTS = {
    "insights": {"events": "Purchase", "group_by": "plan", "math": "total", "math_property": "amount"},
    "funnel": {"steps": ["Sign Up", LONG, "Purchase"]},
    "retention": {"born_event": "Sign Up", "return_event": "Purchase", "retention_unit": "day"},
    "flow": {"event": "Sign Up", "mode": "tree"},
}

# A frame can be narrower than a window. Whatever sticks out of its card, or out of its own box, is clipped.
MEASURE = """<script>onload = () => {
  const faults = [...document.querySelectorAll('iframe')].flatMap(frame => {
    const page = frame.contentDocument, found = [];
    const fault = (what, element) => found.push(`${frame.name}: ${what}: ${element.outerHTML.slice(0, 80)}`);
    if (page.documentElement.scrollWidth > frame.clientWidth) fault('the page scrolls', page.body);
    for (const element of page.querySelectorAll('section *')) {
      const box = element.getBoundingClientRect(), card = element.closest('section').getBoundingClientRect();
      const scrolls = element.closest('.scrolls');
      if (!scrolls && box.width && (box.left < card.left || box.right > card.right)) fault('outside', element);
      const overflows = element.scrollWidth > element.clientWidth + 1;
      if (overflows && element.matches('.figure, .label, td')) fault('cut', element);
    }
    for (const grid of page.querySelectorAll('.grid')) {
      const isWide = grid.parentElement.scrollWidth > grid.parentElement.clientWidth + 1;
      if (isWide && !grid.closest('section').querySelector('.hint').offsetWidth) fault('no hint', grid);
    }
    return page.querySelector('.plot, .bars, .grid') ? found : [`${frame.name}: no chart`];
  });
  document.body.textContent = JSON.stringify(faults);
}</script>"""


def test_nothing_is_clipped(spark, tmp_path):
    spark.sql(EVENTS).createTempView("events")
    pages = {kind: spark_mixpanel.report(spark, kind, source="events", **given).html for kind, given in REPORTS.items()}
    frames = (
        f'<iframe name="{kind} at {width}" width="{width}" height="3000" srcdoc="{html.escape(page)}"></iframe>'
        for kind, page in pages.items()
        for width in (320, 390, 1280)
    )
    (tmp_path / "all.html").write_text(f"<meta charset='utf-8'>{MEASURE}{''.join(frames)}", encoding="utf-8")

    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    browser = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={tmp_path / 'profile'}", *offline]
    shown = run([*browser, "--dump-dom", (tmp_path / "all.html").as_uri()], tmp_path).stdout

    assert json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1])) == []
