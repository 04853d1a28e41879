import errno
import json
import os
import signal
import subprocess
import sys
import threading
import time

import edfio
import mne
import numpy as np
import pyedflib
import pytest

from lumispell.core.events import Mark
from lumispell.core.scene import Light, Scene, State
from lumispell.core.signals import Samples
from lumispell.core.tick import Edge, Tick
from lumispell.devices.recorder import Recorder
from lumispell.storage.recordings import read_recording
from lumispell.storage.recordings.bids import beside
from lumispell.storage.recordings.writer_thread import finish_writing
from tests.support.data import ROOT
from tests.support.recording_files import events_of, noise

COUNT = 187_500 / (2**23 - 1)
DARK = Scene(State.STUDY)


def make(root, **options):
    return Recorder(root, "Ana María", "a-test", ("O1", "Oz"), lambda: {"note": np.nan}, **options)


def stream(
    recorder, eeg, start=100.0, first=0, rate=250.0, sync=None, marks=(), edges=(), scene=DARK
):
    """In ticks of 25 samples. Each mark comes once it is over, and each edge once it has passed."""
    marks, edges = list(marks), list(edges)
    for at in range(0, eeg.shape[1], 25):
        levels = None if sync is None else sync[at : at + 25]
        samples = Samples(eeg[:, at : at + 25], first + at, start + at / rate, rate, levels)
        due = [mark for mark in marks if mark.time + mark.duration <= samples.end]
        passed = tuple(edge for edge in edges if edge.time <= samples.end)
        marks, edges = [mark for mark in marks if mark not in due], edges[len(passed) :]
        recorder.present(Tick(samples.end, samples, edges=passed), scene, due)


def finished(recorder):
    recorder.close()
    finish_writing()
    return read_recording(recorder.path)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def sidecar(recorder):
    return json.loads(beside(recorder.path, "eeg.json").read_text())


def test_mne_edfio_and_edflib_open_it_with_the_same_samples_and_annotations(tmp_path):
    eeg = np.round((noise(2, 2400) + 50_000) / COUNT) * COUNT
    eeg[:, 1000:1010] = np.nan
    recorder = make(tmp_path)
    marks = [Mark(101, 2, "ssvep 13"), Mark(105.5, 0, "größer\tals"), Mark(100.5, 8, "rest")]
    stream(recorder, eeg, marks=marks)
    ours = finished(recorder)
    np.testing.assert_allclose(ours.eeg[:, :2400], eeg, atol=1e-9)
    assert np.isnan(ours.eeg[:, 2400:]).all()
    assert events_of(ours) == [
        (0.5, 8, "rest"),
        (1, 2, "ssvep 13"),
        (4, 0.04, "BAD_ACQ_SKIP"),
        (5.5, 0, "größer als"),
        (9.6, 0.4, "BAD_ACQ_SKIP"),
    ]
    raw = mne.io.read_raw_bdf(recorder.path, preload=True, verbose="error")
    taken = ~np.isnan(ours.eeg)
    np.testing.assert_allclose(raw.get_data("eeg")[taken] * 1e6, ours.eeg[taken], atol=1e-6)
    theirs = [(a["onset"], a["duration"], a["description"]) for a in raw.annotations]
    assert [(round(a, 4), round(b, 4), text) for a, b, text in theirs] == events_of(ours)
    assert len(edfio.read_bdf(recorder.path).annotations) == 5
    # EDFlib refuses any file that strays from the specification.
    with pyedflib.EdfReader(str(recorder.path)) as strict:
        assert strict.filetype == pyedflib.FILETYPE_BDFPLUS
        np.testing.assert_allclose(strict.readSignal(1)[:1000], eeg[1, :1000], atol=1e-6)
    table = beside(recorder.path, "events.tsv").read_text().splitlines()[1:]
    assert [float(row.split()[0]) for row in table] == [0.5, 1, 4, 5.5, 9.6]


def test_the_layout_is_bids_private_and_never_overwritten(tmp_path):
    first, second = make(tmp_path / "r"), make(tmp_path / "r")
    for recorder, seconds in ((first, 2), (second, 3)):
        stream(recorder, noise(2, 250 * seconds), marks=[Mark(100, 1, "=1+1")])
        finished(recorder)
    folder = tmp_path / "r/sub-AnaMaria/eeg"
    assert first.path == folder / "sub-AnaMaria_task-atest_run-01_eeg.bdf"
    assert second.path == folder / "sub-AnaMaria_task-atest_run-02_eeg.bdf"
    assert read_recording(first.path).eeg.shape == (2, 500)
    assert json.loads((tmp_path / "r/dataset_description.json").read_text())["BIDSVersion"]
    assert "Status" in (tmp_path / "r/README").read_text()
    assert beside(first.path, "events.tsv").read_text().splitlines()[1] == "0.0000\t1.0000\t'=1+1"
    assert beside(first.path, "channels.tsv").read_text().splitlines()[2] == "Oz\tEEG\tuV"
    facts = sidecar(second)
    assert (facts["SamplingFrequency"], facts["RecordingDuration"]) == (250, 3)
    assert facts["Lumispell"]["note"] is None
    assert all(path.stat().st_mode & 0o077 == 0 for path in (tmp_path / "r").rglob("*"))


@pytest.mark.parametrize("outage", [0.1, 0.9, 3.3, 400])
def test_a_reconnection_leaves_a_gap_of_the_time_that_passed(tmp_path, outage):
    recorder, eeg = make(tmp_path), noise(2, 1200)
    stream(recorder, eeg[:, :600])
    stream(recorder, eeg[:, 600:], start=102.4 + outage, marks=[Mark(103 + outage, 1, "rest")])
    recording, back = finished(recorder), 600 + round(250 * outage)
    assert np.isnan(recording.eeg[:, 600:back]).all()
    np.testing.assert_allclose(recording.eeg[:, back : back + 600], eeg[:, 600:], atol=COUNT)
    assert events_of(recording)[:3] == [
        (2.4, outage, "BAD_ACQ_SKIP"),
        (round(2.4 + outage, 4), 0, "headset reconnected"),
        (3 + outage, 1, "rest"),
    ]


def test_a_mark_far_in_the_past_lands_on_its_sample_though_the_clock_is_off(tmp_path):
    recorder = make(tmp_path)
    stream(recorder, np.zeros((2, 75_300)), rate=251, marks=[Mark(110, 280, "rest")])
    assert events_of(finished(recorder))[0] == (10 * 251 / 250, 280 * 251 / 250, "rest")
    assert sidecar(recorder)["Lumispell"]["measured_rate"] == 251


def test_the_sync_line_corrects_onsets_and_the_boxs_own_edges_come_second(tmp_path):
    sync = np.zeros(2500, bool)
    sync[263:771] = True
    marks = [Mark(101, 2, "ssvep 8"), Mark(106, 2, "ssvep 10"), Mark(101, 0, "button")]
    edges = [Edge("sync", high, time) for high, time in ((1, 101.02), (1, 106.02), (0, 108.04))]
    recorder = make(tmp_path)
    stream(recorder, noise(2, 2500), sync=sync, marks=marks, edges=edges)
    assert events_of(finished(recorder)) == [
        (1, 0, "button"),
        (263 / 250, 508 / 250, "ssvep 8"),
        (6.02, 2.02, "ssvep 10"),
    ]


def test_the_photodiode_is_kept_and_timed(tmp_path):
    edges = [Edge("photodiode", n % 2 == 0, 101.001 + n / 14.1) for n in range(100)]
    recorder = make(tmp_path)
    stream(recorder, noise(2, 2500), edges=edges, scene=Scene(State.STUDY, lights=(Light(7.03),)))
    finished(recorder)
    lit = edfio.read_bdf(recorder.path).get_signal("Status").digital & 2 > 0
    expected = [np.ceil((edge.time - 100) * 250) for edge in edges]
    assert (np.flatnonzero(np.diff(lit)) + 1).tolist() == expected
    assert sidecar(recorder)["Lumispell"]["measured_frequencies"] == {"7.03": pytest.approx(7.05)}


def test_more_marks_than_a_record_holds_are_all_kept(tmp_path):
    recorder = make(tmp_path)
    stream(recorder, noise(2, 500), marks=[Mark(101, 0, f"{n} {'x' * 300}") for n in range(40)])
    texts = [event.text.split()[0] for event in finished(recorder).annotations]
    assert [text for text in texts if text.isdigit()] == list(map(str, range(40)))


def test_a_board_with_a_wider_range_does_not_clip(tmp_path):
    recorder = make(tmp_path, board="unicorn")
    stream(recorder, np.full((2, 250), 600_000.0))
    np.testing.assert_allclose(finished(recorder).eeg, 600_000, atol=0.1)


KILLED = """
import os, signal, sys
from pathlib import Path
from tests.devices.test_recorder import *
recorder = make(Path(sys.argv[1]))
stream(recorder, noise(2, 2550), marks=[Mark(102, 0, "begin ssvep 7.03; stimulation")])
wait_for(lambda: not recorder.status()["waiting_bytes"])
os.kill(os.getpid(), signal.SIGKILL)
"""


def test_after_a_kill_or_a_power_cut_it_opens_with_the_block_that_was_running(tmp_path):
    done = subprocess.run([sys.executable, "-c", KILLED, tmp_path], cwd=ROOT, check=False)
    assert done.returncode == -signal.SIGKILL
    (path,) = tmp_path.rglob("*.bdf")
    recording = read_recording(path)
    # The worst moment: a record is whole, and still waits for its edges.
    np.testing.assert_allclose(recording.eeg, noise(2, 2550)[:, :2250], atol=COUNT)
    assert (2, 7, "ssvep 7.03") in events_of(recording)
    assert mne.io.read_raw_bdf(path, verbose="error").n_times == 2250
    whole = path.read_bytes()
    for left, seconds in ((whole + bytes(5000), 9), (whole + whole[-900:], 9), (whole[:-1], 8)):
        path.write_bytes(left)
        assert read_recording(path).eeg.shape[1] == 250 * seconds


def test_a_stalled_card_holds_nothing_up_and_memory_stays_bounded(tmp_path, monkeypatch):
    going, sync = threading.Event(), os.fsync
    monkeypatch.setattr(os, "fsync", lambda file: going.wait(120) and sync(file))
    recorder, eeg = make(tmp_path), noise(2, 300_000)
    try:
        stream(recorder, eeg)
        assert recorder.status()["seconds"] == 0
        assert recorder.status()["waiting_bytes"] < 2.2e6
    finally:
        going.set()
    wait_for(lambda: not recorder.status()["waiting_bytes"])
    stream(recorder, eeg[:, :500], start=1300, first=300_000)
    recording = finished(recorder)
    np.testing.assert_allclose(recording.eeg[:, :200_000], eeg[:, :200_000], atol=COUNT)
    assert np.isnan(recording.eeg[:, 250_000:300_000]).all()
    np.testing.assert_allclose(recording.eeg[:, 300_000:], eeg[:, :500], atol=COUNT)


def test_a_full_disk_shows_in_the_status_and_nothing_is_lost_once_there_is_room(
    tmp_path, monkeypatch
):
    recorder, eeg, write = make(tmp_path), noise(2, 2500), os.pwrite

    def full(file, data, at):
        write(file, data[:100], at)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    stream(recorder, eeg[:, :1000])
    wait_for(lambda: recorder.status()["seconds"] == 3)
    with monkeypatch.context() as patched:
        patched.setattr(os, "pwrite", full)
        stream(recorder, eeg[:, 1000:], start=104, first=1000, marks=[Mark(105, 1, "rest")])
        wait_for(lambda: "No space" in recorder.status()["fault"])
        assert not recorder.problem
        assert read_recording(recorder.path).eeg.shape == (2, 750)
    wait_for(lambda: not recorder.status()["fault"])
    recording = finished(recorder)
    np.testing.assert_allclose(recording.eeg, eeg, atol=COUNT)
    assert events_of(recording) == [(5, 1, "rest")]


def test_with_no_samples_there_is_no_file(tmp_path):
    recorder = make(tmp_path)
    recorder.present(Tick(1.0), DARK, [Mark(0, 1, "rest")])
    recorder.close()
    assert not list(tmp_path.iterdir())


def test_the_daemons_imports_leave_the_readers_out():
    code = (
        "import sys, lumispell.devices.recorder, lumispell.storage.protocols; "
        "print([m for m in sys.modules if m.endswith(('edfio', 'scipy', 'opening', 'brainflow'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
