import json
import shutil

import pytest

from lumispell.storage.calibration_file import read_calibration
from tests.support.commands import lumispell, refusal_of, result_of


@pytest.mark.slow
def test_a_recording_becomes_a_profile(data, tmp_path):
    output = tmp_path / "profile.json"
    result = result_of(
        "calibrate", "--recording", data / "ssvep/led3/s06-1.edf", "--output", output
    )
    assert (result["passed"], result["profile"]) == (True, str(output))
    assert read_calibration(output).frequencies == (13, 17, 21)


def test_a_response_near_chance_saves_nothing(data, tmp_path):
    weak, output = data / "ssvep/cyton-weak/s01-1.bdf", tmp_path / "profile.json"
    done = lumispell("calibrate", "--recording", weak, "--output", output, "--json")
    assert done.returncode == 1
    assert "mains" in json.loads(done.stdout)["verdict"].lower()
    assert not output.exists()


def test_the_output_never_replaces_another_kind_of_file(data, tmp_path):
    source = data / "ssvep/led3/s06-1.edf"
    copy = shutil.copy(source, tmp_path / "run.edf")
    assert "run.edf" in refusal_of("calibrate", "--recording", copy, "--output", copy)
    assert copy.read_bytes() == source.read_bytes()
