"""The manual's examples run, its tables are current, and its links lead somewhere."""

import re
import shlex

import pytest

from docs.refresh import refreshed
from tests.support.tools import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page_path", PAGES, ids=lambda path: path.name)


def examples(path):
    return re.findall(
        r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', path.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.parametrize("page_path", [path for path in PAGES if examples(path)], ids=lambda path: path.name)
def test_the_examples_run(page_path, cli, tmp_path):
    for language, title, code in examples(page_path):
        if title:
            (tmp_path / title).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page_path.name, "exec"), {"__name__": __name__})
        for command, _, target in (
            line.partition(" > ") for line in re.findall(r"(?:^|&& )cadmodels (.*)", code, re.MULTILINE)
        ):
            done = cli(*shlex.split(command))
            assert done.exit_code == 0, f"{command}: {done.output}"
            if target:
                (tmp_path / target).write_text(done.stdout, encoding="utf-8")


@every_page
def test_the_tables_are_current(page_path):
    text = page_path.read_text(encoding="utf-8")
    assert text == refreshed(text), "run python docs/refresh.py"


@every_page
def test_the_links_lead_somewhere(page_path):
    for name, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page_path.read_text(encoding="utf-8")):
        target = page_path.parent / name
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [title.lower().replace(" ", "-") for title in titles]


def test_ci_ends_with_the_readmes_test_command():
    (command,) = (code.strip() for _, _, code in examples(ROOT / "README.md") if "pytest" in code)
    assert (ROOT / ".ci/run").read_text(encoding="utf-8").splitlines()[-1] == command
