"""The packages' order of imports, and what the top level holds."""

import ast

import pytest

from tests.support.tools import ROOT, program, run

FORBIDDEN = {
    "profiles": {"exports", "cadmodels", "cadquery", "OCP", "ezdxf", "pathlib", "os"},
    "exports": {"cadmodels"},
    "cadmodels": {"tests", "multiprocessing"},
}


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = (
                [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            )
            yield from (name.split(".")[0] for name in names)


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_run_one_way(package):
    trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / package).rglob("*.py")}
    assert len(trees) > 5
    for path, tree in trees.items():
        assert not FORBIDDEN[package] & set(imported(ast.walk(tree))), path
        if package == "profiles":
            assert not {"scipy", "shapely"} & set(imported(tree.body)), path


def test_the_top_level_holds_only_the_packages_the_tests_and_the_docs():
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    tracked = {line.split("/")[0] for line in run([program("git"), "ls-files"], cwd=ROOT).stdout.splitlines()}
    assert {name for name in tracked if name[0] != "."} == {
        *FORBIDDEN,
        "tests",
        "docs",
        "README.md",
        "pyproject.toml",
    }


@pytest.mark.parametrize("package", FORBIDDEN)
def test_nothing_relies_on_kernel_offsets_or_volumes_or_on_what_windows_lacks(package):
    for path in (ROOT / package).rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        assert not used & {"offset2D", "Volume", "Area", "fork", "symlink", "symlink_to", "SIGALRM"}, path
