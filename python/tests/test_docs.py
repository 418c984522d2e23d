"""Runs the Python and SQL of the README and the guide, each page from its top, so that they cannot rot."""

import re
from types import SimpleNamespace

import pytest
from support import ROOT

# A block of code, and the block of text straight after it, which is what it prints.
SNIPPET = re.compile(r"^```(python|sql)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)

# The recipes need other tools' tables, which RecipesTest gives them.
GUIDE = sorted(page for page in (ROOT / "docs" / "guide").glob("*.md") if page.stem != "recipes")
PAGES = [ROOT / "README.md", ROOT / "python" / "README.md", *GUIDE]


def snippets(page):
    return list(SNIPPET.finditer(page.read_text(encoding="utf-8")))


def statements(sql):
    return [text for text in re.sub(r"--.*", "", sql).split(";") if text.strip()]


@pytest.mark.parametrize("page", [page for page in PAGES if snippets(page)], ids=lambda page: page.stem)
def test_a_page_runs_and_prints_what_it_shows(page, spark, sandbox, capsys, request):
    if page.stem in ("lake", "stream"):
        request.getfixturevalue("delta")
    if page.stem == "write":
        sandbox = request.getfixturevalue("small_sandbox")
        spark.conf.set("spark.datasource.mixpanel.base_url", sandbox.options["base_url"])
    asked_before = len(sandbox.requests())
    secrets = SimpleNamespace(get=lambda scope, key: sandbox.options[key])
    names = {"spark": spark, "dbutils": SimpleNamespace(secrets=secrets)}

    for snippet in snippets(page):
        language, code, shown = snippet.groups()
        if language == "sql":
            for statement in statements(code):
                spark.sql(statement).collect()
        else:
            # Blank lines in front make a traceback name the line of the page.
            exec(compile("\n" * snippet.string.count("\n", 0, snippet.start(2)) + code, str(page), "exec"), names)
        printed = capsys.readouterr().out
        if shown is not None:
            assert printed.split() == shown.split(), f"{page.name} shows other output for:\n{code}"

    assert len(sandbox.requests()) > asked_before or page.stem == "files"


def test_no_page_installs_the_package_by_its_bare_name():
    """It is not on PyPI, where a stranger could take the name."""
    bare = re.compile(r"""pip install (?:-\S+ )*["']?spark[-_]mixpanel(?:\[\w+\])?(?![\w\[-]| ?@)""")
    pages = [*PAGES, *(ROOT / "docs").rglob("*.md"), *(ROOT / "spark-examples" / "notebooks").glob("*.py")]

    assert bare.search('pip install "spark-mixpanel[spark]"')
    assert [page.name for page in pages if bare.search(page.read_text(encoding="utf-8"))] == []
