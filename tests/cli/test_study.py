import csv
import json
import re
import time

import edfio
import mne
import numpy as np
import pytest

from lumispell.storage.recordings import read_recording
from lumispell.storage.recordings.bids import beside
from tests.support.commands import lumispell, refusal_of, result_of
from tests.support.recording_files import noise, write_edf
from tests.support.study_kit import StudyKit, write_protocol

pytestmark = pytest.mark.slow


def test_a_dry_run_prints_the_timeline():
    lines = lumispell("study", "run", "dark-adaptation", "--dry-run").stdout.splitlines()
    assert lines[4].split() == ["0:02:00.0", "adapting", "dark", "for", "1800", "s"]
    assert lines[-1].startswith("0:37:00.0")
    assert result_of("study", "run", "sleep", "--dry-run")["seconds"] == 120 + 2400 + 8 * 900
    assert "--config" in refusal_of("study", "run", "sleep")


def test_the_report_stands_alone_and_a_users_text_stays_text(tmp_path):
    events = [(onset, 4, "ssvep 9" if onset % 10 else "rest") for onset in range(0, 60, 5)]
    events += [(60, 4, "=<b>$\\x$</b>")]
    path = write_edf(tmp_path / "<i>.edf", noise(2, 6500), 100, ["Oz", "<script>"], events)
    (tmp_path / "stages.txt").write_text("W\nN1\n")
    found = result_of("study", "analyse", path, "--stages", "stages.txt", cwd=tmp_path)
    page = (tmp_path / found["report"]).read_text()
    assert not re.search("<(script|b|i)>", page)
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert page.count("<img") == 5
    with (tmp_path / "<i>_report/responses.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["harmonic"] == "1"]
    assert [(row["stage"], row["on_epochs"]) for row in rows] == [
        ("", "6"),
        ("W", "3"),
        ("N1", "3"),
    ]
    assert "\n'=<b>" in (tmp_path / "<i>_report/spectra.csv").read_text()
    assert "new folder" in refusal_of("study", "analyse", path, "--output", tmp_path)


def test_onsets_are_right_to_one_sample_through_the_firmware_and_the_cyton(tmp_path):
    protocol = write_protocol(tmp_path / "short.toml", frequency=[8, 13, 21], duration=1.5, pause=1)
    path = tmp_path / "data/recordings/sub-07/eeg/sub-07_task-short_run-01_eeg.bdf"
    with StudyKit(tmp_path) as kit:
        result = kit.run(protocol, "--subject", "07")
        recording = read_recording(path)
        assert np.abs(kit.onset_errors(recording)).max() <= 1
    assert (kit.daemon.process.returncode, result["recording"]) == (0, str(path))
    trials = [event.text for event in recording.annotations if event.text.startswith("ssvep")]
    assert trials == ["ssvep 8", "ssvep 13", "ssvep 21"]
    assert (edfio.read_bdf(path).get_signal("Status").digital & 5 == 5).sum() > 1000
    facts = json.loads(beside(path, "eeg.json").read_text())["Lumispell"]
    assert facts["protocol"]["blocks"][0]["frequency"] == [8, 13, 21]
    assert round(facts["devices"]["leds"]["frequencies"][0]) == 21


def test_the_service_runs_a_study_and_stays_dark_after_a_kill_and_after_the_end(tmp_path):
    write_protocol(tmp_path / "long.toml", frequency=7.03, duration=300)
    write_protocol(tmp_path / "brief.toml", frequency=9, duration=1)
    write_protocol(tmp_path / "wide.toml", frequency=9, duration=1, channels=[7])
    folder = tmp_path / "data/recordings/sub-07/eeg"
    with StudyKit(tmp_path) as kit:
        daemon, box = kit.daemon, kit.box
        order = "ctl", "--socket", daemon.socket, "study"
        with daemon:
            assert "light 7" in refusal_of(*order, "wide.toml", cwd=tmp_path)
            result_of(*order, "long.toml", "07", cwd=tmp_path)
            daemon.ask("acknowledge-warning")
            daemon.wait_for(lambda _: len(box.edges("led0")) > 50)
            last_taken = kit.taken[-1]
            daemon.process.kill()
            killed = time.monotonic()
        cut_short = folder / "sub-07_task-long_run-01_eeg.bdf"
        recording = read_recording(cut_short)
        assert last_taken - kit.time_of(recording, -1) < 2
        assert mne.io.read_raw_bdf(cut_short, verbose="error").n_times == recording.eeg.shape[1]
        assert "ssvep 7.03" in [event.text for event in recording.annotations]

        with daemon.start():
            daemon.wait_for(lambda status: status["devices"]["leds"]["connected"])
            assert daemon.wait_for(lambda status: not status["problem"])["state"] == "paused"
            assert box.last_lit() < killed + 2
            result_of(*order, "brief.toml", "07", cwd=tmp_path)
            daemon.wait_for(lambda _: box.last_lit() > killed + 2)
            assert not daemon.wait_for(lambda status: status["state"] == "paused")["lights"]
    finished = read_recording(folder / "sub-07_task-brief_run-01_eeg.bdf")
    assert "ssvep 9" in [event.text for event in finished.annotations]
