"""The formats that MNE and pyxdf read, against those libraries themselves."""

import gzip
import os
import sys

import mne
import numpy as np
import pytest
import pyxdf

from lumispell.core.errors import InputError
from lumispell.storage.recordings.external.guard import crashes
from tests.support.external_files import write_with_mne, xdf_markers, xdf_stream
from tests.support.recording_files import described, events_of, noise, read

EEG = noise(4, 1000)
LABELS = ["O1", "Oz", "O2", "EOG-left"]
EVENTS = [(100, 7), (625, 9)]
CHANNELS = [("O1", "microvolts", "EEG"), ("Oz", "volts", "EEG"), ("X", "g", "ACC")]
SCALED = EEG[:3] * [[1], [1e-6], [1]]
TIMES = 5000 + np.arange(1000) / 250


@pytest.mark.parametrize("name", ["a.vhdr", "a_raw.fif", "a.gdf", "a.set"])
def test_each_format_agrees_with_mne(tmp_path, name):
    path = write_with_mne(tmp_path / name, EEG, 250, LABELS, EVENTS)
    recording, raw = read(path), mne.io.read_raw(path, verbose="error")
    assert (recording.rate, recording.channels) == (raw.info["sfreq"], ("O1", "Oz", "O2"))
    np.testing.assert_allclose(recording.eeg, 1e6 * raw.get_data()[:3])
    np.testing.assert_allclose(recording.eeg, EEG[:3], atol=0.06)
    assert [(e.onset, e.duration, e.text) for e in recording.annotations] == [
        (e["onset"], e["duration"], e["description"]) for e in raw.annotations
    ]
    assert [round(event.onset, 3) for event in recording.annotations] == [0.4, 2.5]
    assert described(path).left_out == ("EOG-left",)
    assert read(path, channels=("Oz", "eog-left")).channels == ("Oz", "EOG-left")


def test_a_cropped_fif_with_a_trigger_channel_under_any_name(tmp_path):
    codes = np.zeros((1, 1000))
    codes[0, 600:605] = 3
    info = mne.create_info(["O1", "Oz", "STI 014"], 250, ["eeg", "eeg", "stim"])
    raw = mne.io.RawArray(np.vstack([EEG[:2] * 1e-6, codes]), info, verbose="error")
    raw.set_annotations(mne.Annotations([2, 3], [0.2, 0], ["BAD_ACQ_SKIP", "rest"]))
    raw.crop(1).save(tmp_path / "a_raw.fif.gz", verbose="error")
    recording = read((tmp_path / "a_raw.fif.gz").rename(tmp_path / "run 1"))
    assert [(e[0], e[2]) for e in events_of(recording)][1:] == [(1.4, "3"), (2, "rest")]
    assert np.isnan(recording.eeg[0]).nonzero()[0].tolist() == list(range(250, 300))


def test_brainvision_is_found_from_any_of_its_files_and_says_which_is_missing(tmp_path):
    path = write_with_mne(tmp_path / "a.vhdr", EEG, 250, LABELS, EVENTS)
    assert described(tmp_path / "a.eeg").format == described(tmp_path / "a.vmrk").format
    (tmp_path / "a.vmrk").unlink()
    assert "a.vmrk" in described(path).warnings[0]
    (tmp_path / "a.eeg").rename(tmp_path / "b.eeg")
    with pytest.raises(InputError, match=r"needs a\.eeg"):
        read(path)
    with pytest.raises(InputError, match=r"BrainVision .* \.vhdr"):
        read(tmp_path / "b.eeg")


def test_xdf_agrees_with_pyxdf_across_two_clocks(tmp_path):
    jittered = TIMES + np.random.default_rng(0).uniform(-0.001, 0.001, 1000)
    content = b"XDF:" + xdf_markers(2, [(4000, "early"), (5101, "left"), (5102.5, "ssvep 8")])
    content += xdf_stream(1, "amp", SCALED, jittered, CHANNELS, offset=100)
    (path := tmp_path / "a.xdf").write_bytes(content)
    (markers, stream), _ = pyxdf.load_xdf(path)
    recording = read(path)
    assert (recording.rate, recording.channels) == (250, ("O1", "Oz"))
    np.testing.assert_allclose(recording.eeg, stream["time_series"].T[:2] * [[1], [1e6]])
    onsets = markers["time_stamps"][1:] - stream["time_stamps"][0]
    assert [e.onset for e in recording.annotations] == pytest.approx(onsets, abs=0.002)
    assert [e.text for e in recording.annotations] == ["left", "ssvep 8"]
    assert described(path).left_out == ("X",)
    assert "1 markers lie outside" in described(path).warnings[0]
    path.write_bytes(gzip.compress(content))
    np.testing.assert_array_equal(read(path).eeg, recording.eeg)
    path.write_bytes(content[:-500])
    assert described(path).stored == 900
    assert "cut short" in "".join(described(path).warnings)


def test_a_gap_in_xdf_keeps_later_markers_in_time(tmp_path):
    kept = np.r_[0:400, 430:1000]
    content = xdf_stream(1, "amp", SCALED[:, kept], TIMES[kept], CHANNELS)
    (path := tmp_path / "a.xdf").write_bytes(b"XDF:" + content + xdf_markers(2, [(5003, "a")]))
    assert np.isnan(read(path).eeg[0]).nonzero()[0].tolist() == list(range(400, 430))
    assert events_of(read(path)) == [(3, 0, "a")]


def test_one_of_several_xdf_streams(tmp_path):
    def write(first, second):
        streams = [(1, "left", SCALED, first), (2, "right", -SCALED, second)]
        parts = [xdf_stream(*s[:3], TIMES, CHANNELS, s[3]) for s in streams if s[3]]
        (tmp_path / "a.xdf").write_bytes(b"XDF:" + b"".join(parts))
        return tmp_path / "a.xdf"

    assert "--stream picks another: right" in described(write("EEG", "EEG")).warnings[0]
    chosen = read(write("EEG", "EEG"), stream="Right")
    np.testing.assert_allclose(chosen.eeg, -EEG[:2], atol=1e-4)
    assert described(write("Gaze", "EEG")).left_out[-1] == "stream left"
    assert described(write("signal", None)).stored == 1000
    with pytest.raises(InputError, match="--stream with one of: left, right"):
        read(write("Gaze", "signal"))


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"XDF:", "XDF"),
        (b"GDF 2.20", "GDF"),
        (b"\0\0\0\x64\0\0\0\x1f", "FIF"),
        (b"MATLAB 5.0 MAT-file", "EEGLAB"),
        (b"Brain Vision Data Exchange Header File Version 1.0\n", "BrainVision"),
    ],
)
def test_without_the_extra_the_format_and_the_command_are_named(tmp_path, monkeypatch, start, name):
    for module in ("pyxdf", "mne.io"):
        monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / "a.set").write_bytes(start)
    with pytest.raises(InputError, match=rf"{name} format.*pip install .*\[formats\]"):
        read(tmp_path / "a.set")


@pytest.mark.parametrize(
    ("start", "what"),
    [
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (b"PK\3\4" + bytes(26) + b"[Content_Types].xml", "spreadsheet"),
        (gzip.compress(b"time,O1\n", mtime=0), "archive"),
        (b"\x93NUMPY\1\0", "NumPy"),
        (b"BCI2000V= 1.1 HeaderLen= 8110", "BCI2000"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b'{"format": "lumispell-profile", "values": [1, 2, 3]}', "calibration"),
    ],
)
def test_well_known_files_that_cannot_be_read_are_named(tmp_path, start, what):
    (tmp_path / "a.csv").write_bytes(start)
    with pytest.raises(InputError, match=what):
        read(tmp_path / "a.csv")


def test_a_parser_that_crashes_takes_only_a_copy_of_the_process_with_it():
    assert crashes(os.abort)
    assert not crashes(lambda: 1 / 0)
