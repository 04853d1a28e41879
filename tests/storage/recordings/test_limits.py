"""Damaged and oversized files of every kind that studies and language models bring."""

import resource
from itertools import islice

import numpy as np
import pytest

from lumispell.storage.recordings.edf.header import EdfHeader, Signal, encode_header
from tests.support.commands import refusal_of
from tests.support.damage import KINDS, fuzz
from tests.support.data import ROOT
from tests.support.external_files import xdf_chunk, xdf_header, xdf_samples
from tests.support.processes import cap_memory

pytestmark = pytest.mark.slow

GIGABYTE = 1 << 30
RECORDING = next((ROOT / "tests/fixtures/v1/recording").rglob("*.bdf"))
MODEL = ROOT / "tests/fixtures/v1/model.lm"


@pytest.mark.parametrize("kind", KINDS)
def test_damage_is_read_or_refused_and_never_crashes(tmp_path, kind):
    assert 0 < sum(islice(fuzz(kind, tmp_path), 200)) < 200


def edf_start(samples, records=-1, seconds=1, channels=1, annotation_bytes=60):
    def signal(label, count):
        return Signal(label, "uV", (-1, 1), (-100, 100), count)

    signals = (
        *[signal("Oz", samples)] * channels,
        signal("EDF Annotations", annotation_bytes // 2),
    )
    return encode_header(EdfHeader(2, "", "EDF+C", records, seconds, signals), "", "", "")


def many_annotations():
    return (
        edf_start(100, 1, annotation_bytes=16 << 20) + bytes(200) + b"+0\x14" + b"a\x14" * (8 << 20)
    )


def many_nodes():
    return MODEL.read_bytes()[:12] + b"\xff" * 4


def xdf_start(channels=1, rate=250, samples=1):
    stream = xdf_header(1, "amp", "EEG", rate, [("", "", "")] * channels)
    return b"XDF:" + stream + xdf_samples(1, [0.0] * samples, np.zeros((samples, channels)))


def endless_xdf_markers():
    """One chunk that claims 400 million of them."""
    header = xdf_header(2, "cues", "Markers", 0, [("", "", "")], "string")
    return b"XDF:" + header + xdf_chunk(3, 2, b"\4" + (400_000_000).to_bytes(4, "little"))


def brainvision(channels=1):
    listed = "".join(f"Ch{at + 1}=E{at},,1,uV\n" for at in range(min(channels, 300)))
    return (
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=large.eeg\n"
        f"DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels={channels}\n"
        f"SamplingInterval=4000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\n{listed}"
    )


def capped():
    cap_memory()
    resource.setrlimit(resource.RLIMIT_CPU, (8, 8))


INSPECT, EVENTS = ("inspect",), ("inspect", RECORDING, "--events")
STAGES = "study", "analyse", RECORDING, "--stages"
SCORE = "model", "score", "unread.txt", "--model"


@pytest.mark.parametrize(
    ("command", "start", "size", "cause"),
    [
        (INSPECT, bytes, 17 * GIGABYTE, "16384 MB limit"),
        (INSPECT, lambda: edf_start(100), 15 * GIGABYTE, "72 hours"),
        (INSPECT, lambda: edf_start(100, channels=300), 8 * GIGABYTE, "256 channels"),
        (INSPECT, lambda: edf_start(99_000_000, seconds=9000), GIGABYTE, "32 MB each"),
        (INSPECT, lambda: edf_start(1, seconds=0.001), 8 * GIGABYTE, "records; split"),
        (INSPECT, many_annotations, None, "annotations; split"),
        (INSPECT, lambda: b"1.0," * 10_000, 15 * GIGABYTE, "one sample a row"),
        (INSPECT, lambda: (b"1," * 8000 + b"\n") * 1000, 15 * GIGABYTE, "match no board"),
        (INSPECT, lambda: xdf_start(channels=300), 8 * GIGABYTE, "256 channels"),
        (INSPECT, xdf_start, 15 * GIGABYTE, "chunk of over 64 MB"),
        (INSPECT, endless_xdf_markers, None, "XDF file with no samples"),
        (INSPECT, lambda: b"GDF 1.25".ljust(256, b"9"), GIGABYTE, "256 channels"),
        (EVENTS, lambda: b"onset,label\n" + b"1,a\n" * 4_000_000, None, "500,000 rows"),
        (STAGES, lambda: b"W," * 8_000_000, None, "16,384 characters"),
        (("study", "run", "--dry-run"), bytes, GIGABYTE, "1 MB limit"),
        (("model", "score"), bytes, GIGABYTE, "32 MB limit"),
        (SCORE, MODEL.read_bytes, GIGABYTE, "limit of 256 MB"),
        (SCORE, many_nodes, 200 << 20, "cut short"),
    ],
)
def test_past_a_limit_the_refusal_takes_little_time_or_memory(
    tmp_path, command, start, size, cause
):
    path = tmp_path / "large"
    with path.open("wb") as file:
        file.write(start())
        file.truncate(size)
    refusal = refusal_of(*command, path, preexec_fn=capped, cwd=tmp_path)
    path.unlink()
    assert cause in refusal


@pytest.mark.parametrize(
    ("channels", "size", "cause"),
    [
        (1, 15 * GIGABYTE, "72 hours"),
        (300, GIGABYTE, "256 channels"),
        (10**9, GIGABYTE, "256 channels"),
        (1, 17 * GIGABYTE, "16384 MB limit"),
    ],
)
def test_the_limits_hold_for_what_mne_reads(tmp_path, channels, size, cause):
    (tmp_path / "large.vhdr").write_text(brainvision(channels))
    with (tmp_path / "large.eeg").open("wb") as file:
        file.truncate(size)
    assert cause in refusal_of("inspect", tmp_path / "large.vhdr", preexec_fn=capped)
