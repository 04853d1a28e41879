"""Makes recordings as other programs write them."""

import edfio
import numpy as np

from lumispell.storage.recordings.opening import in_memory, open_recording
from lumispell.storage.recordings.source import Hints

UNIX_START = 1_700_000_000.0


def read(path, **hints):
    with open_recording(path, Hints(**hints)) as source:
        return in_memory(source, path)


def described(path, **hints):
    """The Source, closed: everything but its samples."""
    with open_recording(path, Hints(**hints)) as source:
        return source


def events_of(recording):
    return [(round(a.onset, 4), round(a.duration, 4), a.text) for a in recording.annotations]


def noise(channels, count, seed=0):
    return np.random.default_rng(seed).normal(0, 20, (channels, count)).round(2)


def write_edf(path, eeg, rate, labels=None, events=(), unit="uV"):
    signal, file = (
        (edfio.BdfSignal, edfio.Bdf) if path.suffix == ".bdf" else (edfio.EdfSignal, edfio.Edf)
    )
    labels = labels or [f"E{number}" for number in range(len(eeg))]
    signals = [
        signal(row, rate, label=label, physical_dimension=unit)
        for row, label in zip(eeg, labels, strict=True)
    ]
    file(signals, annotations=[edfio.EdfAnnotation(*event) for event in events]).write(path)
    return path


def brainflow_rows(eeg, rate=250, columns=24, step=1, markers=()):
    count = eeg.shape[1]
    rows = np.zeros((count, columns))
    rows[:, 0] = np.arange(count) * step % 256
    rows[:, 1 : 1 + len(eeg)] = eeg.T
    # Packets reach the computer in bursts.
    rows[:, -2] = UNIX_START + np.arange(count) // 8 * 8 / rate
    for sample, code in markers:
        rows[sample, -1] = code
    return rows


def write_rows(path, rows, separator="\t", header=""):
    lines = [separator.join(f"{value:.6f}" for value in row) for row in rows]
    path.write_text(header + "\n".join(lines) + "\n")
    return path


def write_columns(path, columns, separator=",", above=""):
    """`columns` maps each name to its cells. A list of them has no header."""
    named = isinstance(columns, dict)
    rows = [list(columns)] * named + list(
        zip(*(columns.values() if named else columns), strict=True)
    )
    path.write_text(above + "".join(separator.join(map(str, row)) + "\n" for row in rows))
    return path


def sd_card_rows(counts, aux=lambda at: "" if at % 5 else ",02A0,FF80,21A0"):
    """As a Cyton's firmware writes them."""
    return [
        f"{at % 256:02X}," + ",".join(f"{count & 0xFFFFFF:06X}" for count in row) + aux(at) + "\n"
        for at, row in enumerate(counts.T.tolist())
    ]
