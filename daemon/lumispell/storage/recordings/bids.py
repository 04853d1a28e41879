"""Names and sidecars in the BIDS-EEG layout."""

import json
import re
import unicodedata
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from lumispell import __version__
from lumispell.core.json_values import json_value
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.edf.annotations import storable

EVENTS_HEADER = b"onset\tduration\ttrial_type\n"

_README = b"""Raw EEG recorded by Lumispell, with flickering lights as the stimulus.

An event such as "ssvep 7.03" is flicker at that many hertz, and "rest" is dark.
"BAD_ACQ_SKIP" covers samples that were lost, where the last value is repeated.
Each _eeg.json has the protocol, the measured clocks and the bits of the Status channel.
"""


def label(name: str) -> str:
    """BIDS allows only ASCII letters and digits. A name that has none gets a number."""
    letters = re.sub(r"[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", name.removeprefix("sub-")))
    return letters[:40] or f"{zlib.crc32(name.encode(errors='replace')):08x}"


def next_run(root: Path, subject: str, task: str) -> Path:
    """The first name after every run of which any file is left."""
    folder = root / f"sub-{label(subject)}" / "eeg"
    start = f"sub-{label(subject)}_task-{label(task)}_run-"
    try:
        found = [re.match(rf"(?i){start}(\d+)_", path.name) for path in folder.iterdir()]
    except OSError:
        found = []
    run = 1 + max((int(match[1]) for match in found if match), default=0)
    return folder / f"{start}{run:02d}_eeg.bdf"


def beside(recording: Path, ending: str) -> Path:
    return recording.with_name(f"{recording.stem.removesuffix('_eeg')}_{ending}")


def dataset_files() -> dict[str, bytes]:
    """Those at the top of the folder, by name."""
    description = {
        "Name": "Lumispell recordings",
        "BIDSVersion": "1.9.0",
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "Lumispell", "Version": __version__}],
    }
    return {"dataset_description.json": as_json(description), "README": _README}


def channels_table(labels: Sequence[str]) -> bytes:
    rows = ["name\ttype\tunits", *(f"{as_cell(name)}\tEEG\tuV" for name in labels)]
    return "\n".join([*rows, "Status\tTRIG\tn/a", ""]).encode()


def event_row(event: Annotation) -> bytes:
    return f"{event.onset:.4f}\t{event.duration:.4f}\t{as_cell(event.text)}\n".encode()


def in_order_of_onset(events_table: bytes) -> bytes:
    header, *rows = events_table.splitlines(keepends=True)
    return b"".join([header, *sorted(rows, key=lambda row: float(row.split(b"\t")[0]))])


def as_cell(text: str) -> str:
    """So that a spreadsheet takes it for neither a formula nor the start of a quotation."""
    line = storable(text)
    return "'" + line if line.startswith(("=", "+", "-", "@", '"')) else line


def as_json(fields: Mapping[str, object]) -> bytes:
    return json.dumps(json_value(fields), indent=2, default=str).encode() + b"\n"
