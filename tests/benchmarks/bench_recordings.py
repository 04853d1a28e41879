"""Each format against the library that reads it, and what a long recording costs to inspect."""

import tempfile
from pathlib import Path

import mne
import numpy as np
import pyxdf

from lumispell.storage.recordings import read_recording
from tests.benchmarks.bench_studies import cost
from tests.benchmarks.tables import table
from tests.support.commands import LUMISPELL
from tests.support.data import DATA
from tests.support.external_files import write_with_mne, xdf_markers, xdf_stream
from tests.support.recording_files import brainflow_rows, sd_card_rows

RATE = 256
MNE_FILES = {"BrainVision": "a.vhdr", "FIF": "a_raw.fif", "GDF": "a.gdf", "EEGLAB": "a.set"}
CAPPED = ("prlimit", f"--as={600 << 20}")


def write_xdf(path, eeg, labels, events):
    times = 5000 + np.arange(eeg.shape[1]) / RATE
    channels = [(label, "microvolts", "EEG") for label in labels]
    markers = xdf_markers(2, [(5100 + at / RATE, str(code)) for at, code in events])
    stream = xdf_stream(1, "amp", eeg, times, channels, rate=RATE, offset=100)
    path.write_bytes(b"XDF:" + stream + markers)
    return path


def by_library(path):
    """The rate, channels, microvolts, onsets and labels."""
    if path.suffix != ".xdf":
        raw = mne.io.read_raw(path, verbose="error")
        notes = raw.annotations
        return raw.info["sfreq"], raw.ch_names, 1e6 * raw.get_data(), notes.onset, notes.description
    (eeg, markers), _ = pyxdf.load_xdf(path)
    listed = eeg["info"]["desc"][0]["channels"][0]["channel"]
    return (
        float(eeg["info"]["nominal_srate"][0]),
        [channel["label"][0] for channel in listed],
        eeg["time_series"].T,
        markers["time_stamps"] - eeg["time_stamps"][0],
        [text for (text,) in markers["time_series"]],
    )


def written(folder, eeg, labels, events):
    folder.mkdir()
    for name, file in MNE_FILES.items():
        yield name, write_with_mne(folder / file, eeg, RATE, labels, events)
    yield "XDF", write_xdf(folder / "a.xdf", eeg, labels, events)


def agreement(folder, eeg, labels, events):
    rows = []
    for name, path in written(folder / "short", eeg, labels, events):
        ours, (rate, channels, microvolts, onsets, texts) = read_recording(path), by_library(path)
        own = ours.rate, list(ours.channels), [event.text for event in ours.annotations]
        late = np.array([event.onset for event in ours.annotations]) - onsets
        differences = np.abs(ours.eeg - microvolts).max(), 1000 * np.abs(late).max()
        same = own == (rate, list(channels), list(texts))
        rows.append([name, "yes" if same else "NO", *(f"{value:.2g}" for value in differences)])
    table(["Format", "Same rate, channels, labels", "Samples differ, µV", "Onsets, ms"], *rows)


def an_hour(folder, eeg, labels, events):
    eeg = np.resize(eeg.T, (3600 * RATE, len(eeg))).T
    paths = dict(written(folder / "long", eeg, labels, events))
    paths["BrainFlow CSV"], paths["SD card"] = folder / "a.csv", folder / "OBCI_01.TXT"
    np.savetxt(paths["BrainFlow CSV"], brainflow_rows(eeg), "%.6f", "\t")
    paths["SD card"].write_text("".join(sd_card_rows((eeg / 0.02235).astype(int))))
    costs = {name: cost(*CAPPED, *LUMISPELL, "inspect", path) for name, path in paths.items()}
    rows = [[name, f"{seconds:.1f}", f"{peak:.0f}"] for name, (seconds, peak) in costs.items()]
    table(["Format", "CPU s", "Peak MB"], *rows)


if __name__ == "__main__":
    run = read_recording(DATA / "ssvep/led3/s03-1.edf")
    whole_seconds = run.eeg[:, : run.eeg.shape[1] // RATE * RATE]
    cues = [(round(event.onset * RATE), 1 + at % 4) for at, event in enumerate(run.annotations)]
    with tempfile.TemporaryDirectory() as scratch:
        agreement(Path(scratch), whole_seconds, list(run.channels), cues)
        an_hour(Path(scratch), whole_seconds, list(run.channels), cues)
