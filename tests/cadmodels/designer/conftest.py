import re
import subprocess

import pytest

from tests.support.tools import CADMODELS


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """The address of a real `cadmodels serve`, which must leave its folder as it found it."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "secret.csv").write_text("0,0\n10,3\n20,11\n30,14\n", encoding="utf-8")
    process = subprocess.Popen(
        [*CADMODELS, "serve", "--no-browser", "--port", "0"],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    yield re.search(r"http\S+", process.stdout.readline())[0]
    process.terminate()
    assert "Traceback" not in process.communicate(timeout=30)[1]
    assert [path.name for path in folder.iterdir()] == ["secret.csv"]
