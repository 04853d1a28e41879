"""Coded flicker: the decoder beside PyntBCI, the keyboard, false selections, CPU and memory.

Takes about ten minutes. To run only some parts, name them: decoding, spelling, faults, idle, cost.
"""

import os
import sys
import tempfile
import time
import zlib
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from lumispell.core.tick import ShownFrames
from lumispell.decoding.registry import fit
from lumispell.lab.evaluation.codes import code_answers
from lumispell.lab.idle_replay import IdleCounts, IdleReplay
from lumispell.lab.replay import Copyist
from lumispell.lab.users.codes import RecordedCodeUser
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.reading import Reader
from lumispell.language.alphabet import alphabet_for
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.corpus import read_lines
from tests.benchmarks.tables import head, row
from tests.support.codes import SUBJECTS, fitted, planted, runs
from tests.support.data import DATA
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.faults import seat_a_person
from tests.support.live import Daemon, Viewer
from tests.support.pixel_viewer import keyboard_on_x
from tests.support.planting import CALIBRATION_SECONDS, idle_names, idle_person, part_of, seconds_of
from tests.support.processes import megabytes
from tests.support.screens import XServer

LINES = 20
WINDOWS = {"gold20": (1.05, 2.1), "cyton32": (1.2,)}
QUESTION_SECONDS = 14.0
LIVE_SECONDS = 60
TEXT = "could you open the window and then read me the letter that came this morning"


def by_subject(name, values):
    row(name, *map(float, values), float(np.mean(values)))


def decoding():
    from tests.benchmarks.code_peers import SETTINGS, SURENESS, Peer

    for folder, subjects in SUBJECTS.items():
        people = [(fitted(folder, subject), [runs(folder, subject)[1]]) for subject in subjects]
        peers = {
            setting: [Peer(*runs(folder, subject), *setting) for subject in subjects]
            for setting in SETTINGS
        }
        first = WINDOWS[folder][0]
        best = max(peers, key=lambda setting: sum(peer.forced(first) for peer in peers[setting]))
        trials = len(peers[best][0].labels)
        head("", *subjects, "Mean", title=f"{folder}, {trials} trials each; rCCA with {best}")
        for window in WINDOWS[folder]:
            for name, adapts in (("code", True), ("code, not adapting", False)):
                scores = [code_answers(*person, window, adapts).accuracy for person in people]
                by_subject(f"{name}, {window} s", scores)
            by_subject(f"rCCA, {window} s", [peer.forced(window) for peer in peers[best]])
        if folder == "gold20":
            ours = [self_paced(*person) for person in people]
            for sureness in SURENESS:
                theirs = [peer.self_paced(sureness) for peer in peers[best]]
                if np.mean(theirs, axis=0)[0] >= np.mean(ours, axis=0)[0] - 0.02:
                    break
            for name, figures in (("code", ours), (f"rCCA at {sureness}", theirs)):
                columns = zip(*figures, strict=True)
                for figure in ("accuracy", "answered", "seconds", "CPU ms a decision"):
                    by_subject(f"{name}, self-paced: {figure}", next(columns))


def self_paced(calibration, recordings):
    began = time.process_time()
    answers = code_answers(calibration, recordings)
    spent = 1000 * (time.process_time() - began) / len(answers.intended)
    return answers.accuracy, answers.answered, answers.mean_seconds, spent


class MistimedUser(RecordedCodeUser):
    """Its reports are wrong, in ways that the decoder is not told.

    A recording cannot drop a frame, so one is left out of the report: the template is then as
    wrong as if a real drop had gone unreported.
    """

    def __init__(self, recordings, jitter=0.0, clock=0.0, dropped=0.0, latency=0.0):
        super().__init__(recordings, seed=0)
        self._faults = jitter, clock, dropped, latency
        self._random = np.random.default_rng(0)
        self._onset = self._error = 0.0

    def poll(self, now):
        reports = super().poll(now)
        return [self._spoilt(each) if isinstance(each, ShownFrames) else each for each in reports]

    def _spoilt(self, shown):
        jitter, clock, dropped, latency = self._faults
        frames, times = np.array(shown.frames), np.array(shown.times)
        if frames[0] == 0:
            self._onset, self._error = times[0], self._random.normal(-latency, jitter)
        kept = (self._random.random(len(frames)) >= dropped) | (frames == 0)
        times += self._error + clock * (times - self._onset)
        return replace(
            shown, frames=tuple(frames[kept].tolist()), times=tuple(times[kept].tolist())
        )


def spell(title, speller="keyboard", reading=0.0, **faults):
    """As `lumispell replay` does, with seed 0."""
    lines = read_lines(DATA / "text/en/aac-dev.txt", alphabet_for("en"))[:LINES]
    config, scores = Config(spelling=SpellingSettings(speller, "code")), []
    for subject in SUBJECTS["gold20"]:
        played = [runs("gold20", subject)[1]]
        person = MistimedUser(played, **faults) if faults else RecordedCodeUser(played, seed=0)
        person.reader = Reader(reading)
        scores.append(Copyist(fitted("gold20", subject), config, person).spell(lines))
    rates, selections = [s.cpm for s in scores], sum(s.selections for s in scores)
    wrong = sum(score.wrong_selections for score in scores) / selections
    finished = f"{sum(score.finished for score in scores)} of {LINES * len(scores)}"
    row(title, *rates, float(np.mean(rates)), finished, wrong, selections)


def rates_head():
    head("cpm", *SUBJECTS["gold20"], "Mean", "Lines finished", "Wrong", "Selections")


def spelling():
    rates_head()
    spell("keyboard, 1 s pause")
    for reading in (0.15, 0.3, 0.5, 0.8):
        spell(f"keyboard, reading {reading} s", reading=reading)
    spell("adaptive, 1 s pause", "adaptive")
    spell("adaptive, reading 0.5 s", "adaptive", 0.5)


def faults():
    rates_head()
    spell("8 ms of jitter, clock 0.5% off, 1% dropped", jitter=0.008, clock=0.005, dropped=0.01)
    spell("40 ms later than at calibration", latency=0.04)


def idle():
    """Each recording whole, and then in pieces that each meet a fresh question."""
    totals, passed = {}, 0
    for name in idle_names():
        person = idle_person(name)
        lesson = part_of(person.eyes_open, 0, CALIBRATION_SECONDS)
        calibration = fit(planted(lesson, zlib.crc32(name.encode())))
        passed += calibration.verdict.passed
        for eyes, eeg in (("closed", person.eyes_closed), ("open", person.unseen_open)):
            if eeg is None:
                continue
            starts = np.arange(0, min(seconds_of(eeg), 60) - QUESTION_SECONDS, QUESTION_SECONDS)
            pieces = [part_of(eeg, start, start + QUESTION_SECONDS) for start in starts]
            for how, parts in (("whole", [eeg]), ("a fresh question every 14 s", pieces)):
                for part in parts:
                    counts = IdleReplay(part, SpellingSettings("keyboard"), calibration).play()
                    totals[eyes, how] = totals.get((eyes, how), IdleCounts()) + counts
    title = f"{passed} of {len(idle_names())} planted calibrations passed"
    head("Eyes", "Minutes", "Selections", "An hour", "Spoken, called or woken", title=title)
    for (eyes, how), counts in totals.items():
        acts = counts.spoken + counts.calls + counts.wakes
        row(f"{eyes}, {how}", counts.seconds / 60, counts.selections, counts.per_hour, acts)


def write_for_a_while(daemon, viewer):
    """Gives the peak of the memory in MB, and the text."""
    viewer.wish = Goal(TEXT)
    time.sleep(LIVE_SECONDS)
    return megabytes(daemon.process.pid, "VmHWM"), daemon.ask("status")["text"]


def cost():
    launcher = [sys.executable, "-m", "tests.benchmarks.timed_daemon"]
    with tempfile.TemporaryDirectory() as name:
        keys, lights = Path(name, "keys"), Path(name, "lights")
        os.environ["TURNS"] = str(Path(name, "turns"))
        with keyboard_on_x(keys, launcher=launcher) as (daemon, viewer):
            keyboard = write_for_a_while(daemon, viewer)
        keyboard_turns = np.fromfile(os.environ["TURNS"])
        seat_a_person(lights)
        daemon = Daemon(lights, display={"enabled": True}, spelling={"reading_seconds": 1.0})
        with ExitStack() as stack:
            server, viewer = stack.enter_context(XServer(lights)), Viewer(daemon)
            stack.enter_context(EmulatedCyton(stack.enter_context(viewer).eeg, lights / "cyton"))
            stack.enter_context(daemon.start(env=server.environment, launcher=launcher))
            daemon.ask("acknowledge-warning")
            flicker = write_for_a_while(daemon, viewer)
        flicker_turns = np.fromfile(os.environ["TURNS"])
    head("", "Lit turns", "CPU ms, median", "99th percentile", "Peak MB", "Written")
    for title, turns, rest in (
        ("keyboard", keyboard_turns, keyboard),
        ("steady flicker", flicker_turns, flicker),
    ):
        row(title, len(turns), *np.percentile(1000 * turns, (50, 99)).tolist(), *rest)


if __name__ == "__main__":
    for part in (decoding, spelling, faults, idle, cost):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
