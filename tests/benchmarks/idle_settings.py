"""Chooses the decoders' guards against false selections on some people, and scores them on others.

Each question is decoded once to its end, and every setting is then tried on what was noted.
"""

from copy import deepcopy
from dataclasses import dataclass
from itertools import product
from unittest.mock import patch

import numpy as np

from lumispell.decoding.annotations import ssvep_trials
from lumispell.decoding.playback import samples_between
from lumispell.decoding.registry import open_decoder, uncalibrated
from lumispell.decoding.spatial.decoys import DISCOUNT, DecoyDiscount
from lumispell.decoding.windowed import fbcca
from tests.benchmarks.tables import head, row
from tests.support.planting import CALIBRATION_SECONDS, idle_names, idle_person, seconds_of
from tests.support.ssvep import STANDARD, calibrated, runs, subjects

QUESTION_SECONDS = 14
"""About as long as a question waits. The shortest recordings hold two."""
FOLDS = 7
MOST_SLOWING, MOST_UNANSWERED, MOST_PLANTED_SLOWING = 1.05, 0.015, 1.2
NONE = -1


@dataclass
class Noted:
    kind: str
    person: int
    wanted: int
    steps: np.ndarray
    """Time, leader, whether it is clear of the others, its margin over "none" with no guard, and
    two facts for the guard."""

    def outcome(self, discount):
        """Whether it is answered, whether rightly, and when."""
        times, leaders, clear, margins, *facts = self.steps.T
        passed = (clear > 0) & (margins - discount(*facts, times) >= 0)
        at = passed.argmax() if passed.any() else -1
        return passed.any(), passed.any() and leaders[at] == self.wanted, times[at]


def noted(decoder, recording, start, end, targets):
    """It reaches into a copy of the decoder, to keep it from ever answering."""
    decoder, steps, plain = deepcopy(decoder), [], []
    is_spatial, unguarded = hasattr(decoder, "_decoys"), fbcca.FilterBank.ratios
    rule = decoder._rule if is_spatial else fbcca.RULE

    def spy(bank, rate):
        plain.append(unguarded(bank, rate))
        return plain[-1]

    def note(ratios, elapsed):
        leader = ratios.argmax()
        if is_spatial:
            facts = decoder._decoys.loudness()[leader], decoder._decoys.alpha_risk[leader]
            taken = decoder._decoys.discounts(elapsed)[leader]
        else:
            taken = plain[-1][leader] - ratios[leader]
            facts = taken, 0
        doubt = np.exp(ratios - ratios[leader]).sum() - 1
        clear = doubt <= np.exp(-rule.lead) and elapsed >= rule.earliest - 0.05
        margin = ratios[leader] + taken - np.log(targets) - rule.presence
        steps.append((elapsed, leader, clear, margin, *facts))

    decoder._answer = note
    decoder.listen(start, np.full(targets, 1 / targets))
    with patch.object(fbcca.FilterBank, "ratios", spy):
        decoder.feed(samples_between(recording, start - 1, end))
    return np.array(steps or [(end - start, 0, 0, 0, 0, 0)], float)


def real_trials(name):
    for person, subject in enumerate(subjects("led3")):
        calibration = calibrated("led3", subject, name)
        for run in runs("led3", subject)[1:]:
            decoder = open_decoder(calibration)
            for trial in ssvep_trials(run):
                if trial.frequency:
                    steps = noted(decoder, run, trial.onset, trial.onset + trial.duration, 3)
                    yield Noted(
                        "led3", person, calibration.frequencies.index(trial.frequency), steps
                    )
                # The decoder itself follows the run, as it does in `evaluate`.
                decoder.listen(trial.onset, np.full(3, 1 / 3))
                decoder.feed(samples_between(run, trial.onset - 1, trial.onset + trial.duration))


def idle_questions(name):
    """Each meets a decoder that has not yet adapted, as when the eyes have only just closed."""
    for number, person in enumerate(map(idle_person, idle_names())):
        is_fitted = name == "spatial"
        channels = person.eyes_closed.channels
        calibration = person.calibration if is_fitted else uncalibrated(STANDARD, channels)
        decoder, targets = open_decoder(calibration), len(calibration.frequencies)
        eyes_open = person.unseen_open if is_fitted else person.eyes_open
        for kind, recording in (("closed", person.eyes_closed), ("open", eyes_open)):
            last = seconds_of(recording) - QUESTION_SECONDS + 1 if recording else 0
            for start in np.arange(0, last, QUESTION_SECONDS):
                steps = noted(decoder, recording, start, start + QUESTION_SECONDS, targets)
                yield Noted(kind, number, NONE, steps)
        if person.unseen_open and calibration.verdict.passed:
            run = person.planted(CALIBRATION_SECONDS, CALIBRATION_SECONDS + 26, 5, rest=False)
            for target, trial in enumerate(ssvep_trials(run)):
                steps = noted(decoder, run, trial.onset, trial.onset + 5, targets)
                yield Noted("planted", number, target, steps)


def figures(questions, outcomes, chosen):
    """False answers with eyes closed and open; led3 as a mean of subjects; planted responses."""
    kinds, people = (
        np.array([getattr(each, key) for each in questions]) for key in ("kind", "person")
    )
    closed, eyes_open, planted = (
        outcomes[chosen & (kinds == kind)] for kind in ("closed", "open", "planted")
    )
    real = chosen & (kinds == "led3")
    means = np.array([outcomes[real & (people == one)].mean(axis=0) for one in set(people[real])])
    return {
        "Closed": f"{int(closed[:, 0].sum())} of {len(closed)}",
        "Open": f"{int(eyes_open[:, 0].sum())} of {len(eyes_open)}",
        "Trials": int(real.sum()),
        "Accuracy": (means[:, 1] / means[:, 0]).mean(),
        "Answered": means[:, 0].mean(),
        "Seconds": means[:, 2].mean(),
        "Planted": len(planted),
        "Planted answered": planted[:, 0].mean(),
        "Planted seconds": planted[:, 2].mean(),
        "False": int(closed[:, 0].sum() + eyes_open[:, 0].sum()),
    }


def compare(name, settings, shipped):
    questions = [*real_trials(name), *idle_questions(name)]
    folds = np.array([question.person % FOLDS for question in questions])
    everyone = np.ones(len(questions), bool)

    def outcomes(discount):
        return np.array([question.outcome(discount) for question in questions], float)

    unguarded = outcomes(lambda *facts: 0)
    tried = {key: outcomes(discount) for key, discount in settings.items()}

    def cost(key, chosen):
        before, after = (figures(questions, each, chosen) for each in (unguarded, tried[key]))
        too_dear = (
            after["Seconds"] > MOST_SLOWING * before["Seconds"]
            or after["Answered"] < before["Answered"] - MOST_UNANSWERED
            or after["Planted seconds"] > MOST_PLANTED_SLOWING * before["Planted seconds"]
        )
        return too_dear, after["False"], after["Seconds"]

    left_out, keys = np.empty_like(unguarded), []
    for fold in range(FOLDS):
        keys.append(min(tried, key=lambda key: cost(key, folds != fold)))
        left_out[folds == fold] = tried[keys[-1]][folds == fold]
    head(name, *figures(questions, unguarded, everyone))
    rows = {"no guard": unguarded, "shipped": tried[shipped], f"left out: {keys}": left_out}
    for title, each in (rows | tried).items():
        row(title, *figures(questions, each, everyone).values())


def settings():
    grid = product((3.8, 4.2, 4.6), (8.0, 16.0, 24.0), (0.0, 1.0, 2.0, 3.0))
    shipped = DISCOUNT.calm, DISCOUNT.slope, DISCOUNT.alpha
    compare("spatial", {values: DecoyDiscount(*values).nats for values in grid}, shipped)
    more = (-2.0, -1.5, -1.0, -0.5, 0.0, 0.5)
    compare("fbcca", {nats: lambda taken, *_, nats=nats: taken + nats for nats in more}, 0.0)
