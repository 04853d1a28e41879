"""Planted responses, onsets, real LEDs against rest, a whole night's cost, and damaged files."""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from lumispell.core.signals import Annotation
from lumispell.lab.analysis.bootstrap import interval, resampled_means
from lumispell.lab.analysis.findings import AnalysisOptions
from lumispell.lab.analysis.plots import figures
from lumispell.lab.analysis.responses import compare
from lumispell.storage.protocols import read_protocol
from lumispell.storage.recordings import read_recording
from tests.benchmarks.tables import table
from tests.support.commands import LUMISPELL
from tests.support.damage import KINDS, fuzz
from tests.support.data import DATA, ROOT
from tests.support.study_kit import StudyKit, write_protocol
from tests.support.study_rig import MONTAGE, Volunteer, findings_in, record_study, welch_error

HEADS = 5
NULL_TRIES = 500
FUZZ_SECONDS = 3
NIGHT = """
import sys
from pathlib import Path
from lumispell.storage.protocols.blocks import Block, StudyProtocol
from tests.support.study_rig import Volunteer, record_study
block = Block("night", "flicker", 300.0, (7.03,), repeats=4 * int(sys.argv[2]), pause=600.0)
record_study(Path(sys.argv[1]), StudyProtocol("night", (block,)), Volunteer(8, 2.0))
"""


def fundamentals(findings):
    return {r.frequency: r for r in findings.responses if r.overall and r.harmonic == 1}


def planted(folder):
    rows = []
    for size in (0, 1, 2, 4):
        found = []
        for seed in range(HEADS):
            volunteer = Volunteer(3, size, 10 * size + seed, rate=251.25)
            path = record_study(folder, read_protocol("sleep"), volunteer, MONTAGE[:3], period=2)
            found.append(fundamentals(findings_in(path))[7.03])
            path.unlink()
        sizes = np.array([response.amplitude for response in found])
        error = f"{np.abs(sizes / size - 1).max():.1%}" if size else ""
        effects = f"{sum(response.found for response in found)} of {HEADS}"
        rows.append([size, f"{sizes.mean():.2f}", error, effects])
    table(["Planted, µV", "Mean found, µV", "Largest error", "Effect found"], *rows)


def onsets(folder):
    rows = []
    for wired in (True, False):
        place = Path(tempfile.mkdtemp(dir=folder))
        block = {"frequency": [8, 13, 21], "duration": 0.7, "pause": 0.6, "repeats": 7}
        with StudyKit(place, sync=wired) as kit:
            path = kit.run(write_protocol(place / "short.toml", **block))["recording"]
            errors = kit.onset_errors(read_recording(path))
        spread = f"{errors.min():.2f} to {errors.max():.2f}"
        rows.append(["wired" if wired else "not wired", len(errors), spread])
    table(["Sync line", "Trials", "Marked sample after the light, in samples"], *rows)


def false_alarms():
    """With no response, the power in an epoch is exponential."""
    random, rows = np.random.default_rng(0), []
    for on, off in ((4, 48), (8, 8), (80, 240)):
        draws = [[random.exponential(size=(n, 1)) for n in (on, off)] for _ in range(NULL_TRIES)]
        lows = np.array([compare(*draw, 30)[3] for draw in draws])
        rows.append([f"{on} / {off}", f"{np.mean(lows > 0):.1%}"])
    table(["Epochs on / off", f"Found in {NULL_TRIES} tries with no response"], *rows)


def damage(folder):
    rows = []
    for kind in KINDS:
        until = time.process_time() + FUZZ_SECONDS
        refused = []
        for outcome in fuzz(kind, folder):
            refused.append(outcome)
            if time.process_time() > until:
                break
        rows.append([kind, len(refused), sum(refused)])
    table(["Kind", "Damaged files", "Refused; the rest were read"], *rows)


def log_ratio_beside(findings, frequency):
    """Rest comes first in most runs, so a drift of the whole spectrum must be ruled out."""
    ratio = findings.density(f"ssvep {frequency}") / findings.density("rest")
    return np.log(np.interp([frequency - 1, frequency + 1], findings.gathered.hertz, ratio)).mean()


def led3():
    paths = sorted(DATA.glob("ssvep/led3/*.edf"))
    findings = [findings_in(path) for path in paths]
    runs = list(map(fundamentals, findings))
    subjects = np.array([path.stem.split("-")[0] for path in paths])
    rows = []
    for frequency in (13, 17, 21):
        logs = np.array([math.log(run[frequency].on / run[frequency].off) for run in runs])
        by_subject = np.array([[logs[subjects == one].mean()] for one in np.unique(subjects)])
        low, high = np.exp(interval(resampled_means(by_subject, np.random.default_rng(0))))
        beside = np.array([log_ratio_beside(one, frequency) for one in findings])
        rows.append(
            [
                f"{frequency} Hz",
                f"{np.exp(by_subject.mean()):.2f} ({low:.2f} to {high:.2f})",
                f"{np.exp(np.mean([beside[subjects == one].mean() for one in set(subjects)])):.2f}",
                f"{(logs > 0).sum()} of {len(runs)}",
                f"{sum(run[frequency].found for run in runs)} of {len(runs)}",
            ]
        )
    header = ["Light", "On / rest (95%)", "1 Hz to each side", "Runs above", "By their interval"]
    table(header, *rows)
    print(f"Largest difference from scipy.signal.welch: {max(map(welch_error, paths)):.2%}\n")


def cost(*command):
    """CPU seconds and peak megabytes, by way of a small process, as a child inherits its peak."""
    with tempfile.NamedTemporaryFile("r") as usage:
        subprocess.run([sys.executable, "-c", MEASURE, usage.name, *command], cwd=ROOT, check=True)
        return tuple(map(float, usage.read().split()))


MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[2:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
open(sys.argv[1], "w").write(f"{used.ru_utime + used.ru_stime} {used.ru_maxrss / 1024}")
"""


def nights(folder):
    rows = []
    for hours in (1, 2, 4, 8):
        root = folder / f"{hours}h"
        writing = cost(sys.executable, "-c", NIGHT, root, str(hours))
        (path,) = root.rglob("*.bdf")
        analysing = cost(*LUMISPELL, "study", "analyse", path, "--output", root / "report")
        costs = (
            f"{value:.{places}f}"
            for value, places in zip((*writing, *analysing), (1, 0) * 2, strict=True)
        )
        rows.append([hours, f"{path.stat().st_size / 2**20:.0f}", *costs])
    table(["Hours", "File, MB", "Write, CPU s", "Peak MB", "Analyse, CPU s", "Peak MB"], *rows)


def picture(folder):
    path = record_study(folder, read_protocol("sleep"), Volunteer(3, 2.0), MONTAGE[:3], period=2)
    cycle = ["W", "N1", "N2", "N3", "N2", "REM", "N2", "N3", "N2"]
    stages = [Annotation(1080 * at, 1080, stage) for at, stage in enumerate(cycle)]
    plots = dict(figures(findings_in(path, AnalysisOptions(stages))))
    (ROOT / "docs/images").mkdir(parents=True, exist_ok=True)
    (ROOT / "docs/images/study-spectrogram.png").write_bytes(plots["spectrogram"])


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with tempfile.TemporaryDirectory() as scratch:
        planted(Path(scratch))
        false_alarms()
        onsets(Path(scratch))
        led3()
        nights(Path(scratch))
        damage(Path(scratch))
        picture(Path(scratch))
