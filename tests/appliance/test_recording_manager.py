import pytest

from lumispell.appliance.recording_manager import RecordingManager
from lumispell.core.symbols import END
from lumispell.lab.harness import Harness
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, StorageSettings
from lumispell.storage.recordings.writer_thread import finish_writing
from tests.support.commands import result_of

MESSAGE = "the quick brown fox jumps over it"


@pytest.mark.slow
def test_evaluate_and_replay_read_a_recorded_calibration_and_spelling(tmp_path):
    config = Config(storage=StorageSettings(record=True))
    stage = Harness(config, simulated_person(config, seed=3))
    stage.loop.devices.append(RecordingManager(tmp_path, stage.steward, dict))
    stage.calibrate()
    stage.person.wish = Goal(MESSAGE + END, confirm=MESSAGE)
    assert stage.run_until(lambda: stage.confirmed, 900)
    stage.run_until(lambda: False, 3)
    stage.loop.close()
    finish_writing()

    (lesson,), (spelling,) = (tmp_path.rglob(f"*{task}*.bdf") for task in ("calibr", "spelling"))
    runs = ("--calibration", lesson, "--recording", spelling)
    scores = result_of("evaluate", *runs)
    assert scores["accuracy"] > 0.9
    assert scores["answered"] > 0.3
    (tmp_path / "line.txt").write_text("good night")
    assert result_of("replay", *runs, "--text-file", tmp_path / "line.txt")["exact"] == 1
