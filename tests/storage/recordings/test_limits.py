"""Damaged and oversized files of every kind that studies and language models bring."""

import resource
from itertools import islice

import pytest

from lumispell.storage.recordings.edf.header import EdfHeader, Signal, encode_header
from tests.support.commands import refusal_of
from tests.support.damage import KINDS, fuzz
from tests.support.data import ROOT
from tests.support.processes import cap_memory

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
