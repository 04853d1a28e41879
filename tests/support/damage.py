"""Damages a sound file of each kind that we parse, and hands it to its reader."""

import random
import zlib

import numpy as np

from lumispell.core.errors import InputError
from lumispell.language.model import open_model
from lumispell.storage.protocols import packaged_protocols, read_protocol
from lumispell.storage.protocols.schedule import schedule_of
from lumispell.storage.recordings.tables.events import read_events
from lumispell.storage.recordings.tables.stages import read_stages
from tests.support.data import ROOT
from tests.support.external_files import write_gdf, xdf_markers, xdf_stream
from tests.support.recording_files import (
    brainflow_rows,
    noise,
    read,
    sd_card_rows,
    write_edf,
    write_rows,
)

KINDS = (
    "edf",
    "ours",
    "brainflow",
    "gui",
    "old gui",
    "named",
    "openvibe",
    "clocked",
    "sd card",
    "xdf",
    "gdf",
    "events",
    "stages",
    "protocol",
    "model",
)

_PIECES = (
    b"", b"\0", b"\n", b"\r", b",", b";", b"\t", b'"', b"-", b".", b"9e99", b"1e-99", b"99999999",
    b"0", b" ", b"\xff", b"nan", b"\x14", b"+D", b"%",
)  # fmt: skip


def fuzz(kind, folder):
    """Without end: whether each damaged file was refused. Anything but a refusal is raised."""
    content, reader = _sound(kind, folder)
    chance, path = random.Random(kind), folder / "damaged"
    while True:
        path.write_bytes(_damaged(content, chance))
        try:
            reader(path)
        except InputError:
            yield True
        else:
            yield False


def _sound(kind, folder):
    fixtures, eeg = ROOT / "tests/fixtures/v1", noise(8, 30)
    rows = write_rows(folder / "rows", brainflow_rows(eeg)).read_bytes()
    gui = b"%OpenBCI Raw EEG Data\n%Number of channels = 8\n%Sample Rate = 250 Hz\n"
    old = [
        f"{n}, {', '.join(map(str, row))}, 0, 0, 0, 12:00:53.329\n" for n, row in enumerate(eeg.T)
    ]
    named = [f"{n / 250};{a};{b};{n // 20}\n" for n, (a, b) in enumerate(eeg[:2].T)]
    events = [(1, None, "1"), (4, 2, "ssvep 8")]
    edf = write_edf(folder / "a.edf", noise(2, 1000).round(), 100, ["Oz", "Status"], events)
    vibe = "Time:250Hz,Epoch,O1,O2,Event Id,Event Date,Event Duration\n"
    listed = [
        f"{n / 250},0,{a},{b},{'1:2,0.1:0.1,0:0' if n == 9 else ',,'}\n"
        for n, (a, b) in enumerate(eeg[:2].T)
    ]
    clocked = [f"2024-01-02 10:00:00.{4 * n:03},{a},{n}\n" for n, a in enumerate(eeg[0])]
    clocked.insert(9, "2024-01-02 10:00:00.036,,,left\n")
    stream = xdf_stream(1, "amp", eeg[:1], np.arange(30) / 250, [("Oz", "uV", "EEG")])
    card = ["%START AT\n00001C70\n", *sd_card_rows(eeg.astype(int)), "%STOP AT\n00001D00\n"]
    gdf = write_gdf(folder / "a.gdf", eeg[:2], 10, ["O1", "O2"], [(5, 1)])
    return {
        "openvibe": ("".join([vibe, *listed]).encode(), read),
        "clocked": ("".join(["TimeStamp,Oz,Counter,Marker\n", *clocked]).encode(), read),
        "sd card": ("".join(card).encode(), read),
        "xdf": (b"XDF:" + stream + xdf_markers(2, [(0.05, "left")]), read),
        "gdf": (gdf.read_bytes(), read),
        "edf": (edf.read_bytes(), read),
        "ours": (next(fixtures.glob("recording/**/*.bdf")).read_bytes(), read),
        "brainflow": (rows, read),
        "gui": (gui + rows.replace(b"\t", b", "), read),
        "old gui": (gui + "".join(old).encode(), read),
        "named": ("".join(["time;O1 (mV);O2;marker\n", *named]).encode(), read),
        "events": (b"onset,duration,label\n1,5,rest\n8,5,ssvep 8\n", lambda p: read_events(p, 250)),
        "stages": (b"epoch,stage\n1,W\n2,N1\n3,N2\n", read_stages),
        "protocol": (
            packaged_protocols()["binary-choice"].read_bytes(),
            lambda path: schedule_of(read_protocol(path)),
        ),
        "model": ((fixtures / "model.lm").read_bytes(), _predict_with),
    }[kind]


def _predict_with(path):
    """Under a right checksum, which would otherwise catch nearly everything."""
    body = path.read_bytes()[:-4]
    path.write_bytes(body + zlib.crc32(body).to_bytes(4, "little"))
    prediction = open_model(path).predict("i would like the")
    assert abs(prediction.sum() - 1) < 1e-9
    assert prediction.min() > 0


def _damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(min(len(content), chance.choice([260, 1100, len(content)])))
        piece = chance.choice([chance.choice(_PIECES)] * 3 + [chance.randbytes(1)])
        content[at : at + chance.choice([len(piece), len(piece), 1])] = piece
    return bytes(content[: chance.choice([None, None, None, chance.randrange(len(content))])])
