"""The package, installed outside the checkout from a wheel and from a git URL."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import httpx
import pytest

from cadmodels.machines import KINDS
from tests.support.tools import CADMODELS, ROOT, program, run

PACKAGES = ("cadmodels", "exports", "profiles")
PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.fixture
def source(tmp_path):
    """A copy of what is needed to build the package."""
    folder = tmp_path / "source"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def installed(requirement, tmp_path):
    """Options for `run` that use a fresh installation, from a folder that holds nothing else."""
    run([*PIP, "install", *OFFLINE, "--target", tmp_path / "site", requirement])
    (tmp_path / "work").mkdir()
    options = {"cwd": tmp_path / "work", "env": {"PYTHONPATH": str(tmp_path / "site")}}
    places = run(
        [sys.executable, "-c", "".join(f"import {name}; print({name}.__file__)\n" for name in PACKAGES)],
        **options,
    )
    assert places.stdout.count(str(tmp_path / "site")) == len(PACKAGES)
    return options


def test_the_wheel_holds_every_file_and_every_command_works_from_it(source, tmp_path):
    expected = {
        path.relative_to(source).as_posix()
        for name in PACKAGES
        for path in (source / name).rglob("*")
        if path.is_file()
    }
    run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path / "dist", source])
    (wheel,) = (tmp_path / "dist").iterdir()
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name} == expected
    assert {f"{name}/py.typed" for name in PACKAGES} < expected
    options = installed(wheel, tmp_path)
    script = shutil.which("cadmodels", path=tmp_path / "site" / "bin")
    assert "kind = " in run([script, "new", "valve-plate"], **options).stdout
    for command in (
        "check swash-plate",
        "build gerotor --formats step,dxf,svg,stl,3mf,points,drawing,html",
        "family --base cam-ring --vary width=30,40 --formats dxf,html",
        "size gear-pair --displacement 10",
    ):
        run([script, *command.split()], **options)
    command = [*CADMODELS, "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=options["cwd"], env=os.environ | options["env"]
    ) as server:
        try:
            with httpx.Client(
                base_url=re.search(r"http\S+", server.stdout.readline())[0], trust_env=False, timeout=60
            ) as client:
                assert [client.get(name).status_code for name in ("", "designer.js", "panels.css")] == [
                    200
                ] * 3
                assert [entry["kind"] for entry in client.get("api/kinds").json()["kinds"]] == list(KINDS)
        finally:
            server.terminate()


def test_it_installs_from_a_git_url(source, tmp_path):
    git = [
        program("git"),
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for command in ("init -q", "add .", "commit -qm source"):
        run([*git, *command.split()], cwd=source)
    options = installed(f"git+{source.as_uri()}", tmp_path)
    run([*CADMODELS, "build", "cam-ring", "--formats", "dxf,html"], **options)
    assert (tmp_path / "work/out/cam-ring/ring.dxf").exists()
