import json
import subprocess
import sys

import pytest

from tests.support.data import ROOT

OPEN_A_BOARD = """
import time
from lumispell.devices.headsets import open_headset
from lumispell.storage.config import HeadsetSettings

headset = open_headset(HeadsetSettings(board="synthetic"))
deadline = time.monotonic() + 60
while not headset.poll(time.monotonic()):
    assert time.monotonic() < deadline, headset.problem
    time.sleep(0.1)
headset.close()
"""
CHECK_THE_LIBRARIES = """
from lumispell.appliance.doctor.installation import check_libraries
from lumispell.storage.config import Config

assert {finding.level for finding in check_libraries(Config(), as_service=False)} == {"ok"}
"""


def run(*words, folder):
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.slow
def test_a_clean_install_runs_the_demo_and_opens_a_brainflow_board(tmp_path, source):
    pip = (sys.executable, "-m", "pip")
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", ROOT, folder=tmp_path)
        package = next(tmp_path.glob("*.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy of the source is not a git checkout")
    # With no pip the venv has no setuptools either, so BrainFlow gets only what is declared.
    run(sys.executable, "-m", "venv", "--without-pip", "venv", folder=tmp_path)
    python = tmp_path / "venv/bin/python"
    run(*pip, "--python", python, "install", "--no-compile", package, folder=tmp_path)
    demo = ("demo", "--headless", "--text", "hello", "--json")
    assert json.loads(run(python.with_name("lumispell"), *demo, folder=tmp_path))["text"] == "hello"
    run(python, "-c", OPEN_A_BOARD, folder=tmp_path)
    run(python, "-c", CHECK_THE_LIBRARIES, folder=tmp_path)
