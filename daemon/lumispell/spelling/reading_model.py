"""What a reader's answers look like, for each reading speed that they might have.

The reader takes in the new labels one after another, and then moves to the light that they want.
A belief is an array over three unknowns: the seconds that a label takes, the time of a prompt
answer, and the kind of answering. The model is this project's own.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.key_row import is_word
from lumispell.core.question import Arrangement, Question

LABEL_SECONDS = np.geomspace(0.05, 5.0, 41)
"""The reading speeds that are told apart, each 12% slower than the last."""
TRAVEL_SECONDS = 0.5
"""From the last label read to the light that is wanted. An assumption."""
MOST_LABELS = 8
"""More new labels than this are a keyboard or a matrix, which nobody reads through."""
NOVICE_SECONDS, NOVICE_SPREAD = 0.4, 0.7
"""A label's time for someone unknown: a judgement that most take 0.1 to 1.6 s."""

_SCALES = np.geomspace(0.2, 3.0, 21)
"""The time of a prompt answer, as a multiple of the mean time that calibration found."""
_USUAL_SCALE, _SCALE_SPREAD = 0.7, 0.4
"""As among recorded people. Every spread is a standard deviation of logarithms."""
_STEEPNESS, _PROMPT, _TAIL, _SLIP, _TELLING = np.transpose(
    [
        (14, 0.75, 0.2, 0.01, 1.0),
        (8, 0.85, 0.4, 0.01, 1.0),
        (14, 0.55, 0.5, 0.03, 0.5),
        (14, 0.45, 1.3, 0.03, 0.0),
        (14, 0.20, 0.8, 0.03, 0.0),
        (10, 0.25, 2.0, 0.06, 0.0),
        (4, 0.85, 2.0, 0.03, 0.0),
    ]
)
"""Kinds of answering, which span what recorded people and simulated EEG do.

A decoder will not answer before some least time. The share `_PROMPT` of answers comes then
(log-logistic, with `_STEEPNESS`), and the rest later (exponential, with a mean of `_TAIL` such
times). The share `_SLIP` is wrong however long the pause. `_TELLING` is how plainly lateness shows.
"""
_SLACK = 0.3
"""The share of a prompt answer's time by which the gaze can be late without delaying it."""
_STRAY, _STRAY_SECONDS = 0.04, 15.0
"""The share of answers that come at any time within so long, as when the person stops to think."""
_QUESTION_SPREAD = 0.18
"""Of one person's reading speed from question to question. A judgement."""
_DRIFT = 0.03
"""The spread by which a person's speeds move with each answer: a third in a hundred answers."""
_PULL = 0.03
"""An answer that tells little counts as this share of the prior, so that noise cannot lead far."""
_OPTIMISM = 3.0
"""A pause is chosen as if a reader who is twice as fast were 2 to this power times as likely.

A pause that is too long leaves no trace in the answers, so a shorter one has to be tried. This
does so while the belief is wide, and only as far as the answers would tell if it were too short.
"""
_GLANCE_GAIN, _GLANCE_STEEPNESS = 1.4, 4.0
"""A glance counts for this many times its length, since a cued trial includes finding the light."""
_LAG_SECONDS = 0.4
"""For which a response, and the decoder's view of it, outlast the gaze."""
_ERROR_COST = 3.5
"""In questions: about three mend a wrong answer, and wrong words are worse than slow ones."""
_HURRY_COST = 0.7
"""A second of reading beside flicker counts as this many lost: it is tiring, and slows decoding."""


@dataclass(frozen=True, slots=True)
class Timing:
    """When the lights came on for one question, and which answer came how soon."""

    question: Question
    new: tuple[int, ...]
    """The targets whose labels had to be read."""
    pause: float
    """Seconds from the question's appearing to its lights."""
    seconds: float
    """From the lights to the answer."""
    choice: int


def new_labels(question: Question, previous: Question | None) -> tuple[int, ...]:
    """The targets that have to be read: those in use whose label differs from the one before.

    A keyboard's own keys never move, and were met in calibration, so only its words are read.
    """
    before = [option.label for option in previous.options] if previous else []
    words_only = question.arrangement is Arrangement.KEYBOARD
    return tuple(
        target
        for target, option in enumerate(question.options)
        if option.label
        and [option.label] != before[target : target + 1]
        and (not words_only or is_word(option))
    )


def prior() -> Floats:
    """A belief about someone whose answers have not been seen."""
    speeds = bell(LABEL_SECONDS, NOVICE_SECONDS, NOVICE_SPREAD)
    both = np.outer(speeds, bell(_SCALES, _USUAL_SCALE, _SCALE_SPREAD))
    return np.repeat(both[..., None], len(_STEEPNESS), axis=2) / len(_STEEPNESS)


def drifted(belief: Floats) -> Floats:
    """The belief one answer later."""
    return _tilted(_SCALE_DRIFT @ np.tensordot(_LABEL_DRIFT, belief, 1), _PULLS)


def likelihoods(timing: Timing, usual: float, repeated: bool) -> tuple[Floats, Floats]:
    """The densities of this choice at this time: as one that was meant, and as a glance.

    `usual` is the mean time of an answer in calibration. A `repeated` answer is the same as
    the last one to this question, and so is no surprise if that was meant.
    """
    count, choice, shares = len(timing.new), timing.choice, timing.question.prior
    speeds, least = LABEL_SECONDS[:, None, None], usual * _SCALES[:, None]
    silent = _silent(count, timing.pause, usual)[..., None]
    # A prior can be sure and wrong, and one surprise must not pass for a misreading.
    wanted = 1.0 if repeated else (shares[choice] + 1 / np.count_nonzero(shares)) / 2
    late = np.maximum(0, count * speeds + TRAVEL_SECONDS - timing.pause - _SLACK * least)
    density = _any_time if repeated else _answer_density
    arrived = _blurred(silent[-1] * density(timing.seconds - late, least))
    meant = wanted * ((1 - _STRAY) * arrived + _STRAY / _STRAY_SECONDS)
    if choice not in timing.new:
        return meant, np.zeros_like(meant)
    place = timing.new.index(choice)
    began, ended = np.maximum(0, place * speeds - timing.pause), (place + 1) * speeds - timing.pause
    # However short the glance, its answer waits for the decoder's least time.
    looking = timing.seconds <= np.maximum(ended + _LAG_SECONDS, (1 + _SLACK) * least)
    caught = (silent[place] - silent[place + 1]) * looking
    delay = np.maximum(0, began - _SLACK * least)
    return meant, _blurred(caught * density(timing.seconds - delay, least))


def chance_of_right(timing: Timing, usual: float) -> Floats:
    """Needs no order of reading, and so also serves someone whose eyes go another way."""
    silent = _blurred(_silent(len(timing.new), timing.pause, usual)[-1])[..., None]
    return np.asarray((1 - _SLIP) * (silent + (1 - silent) / len(timing.question.options)))


def best_allowance(belief: Floats, labels: int, usual: float) -> float:
    """The dark seconds for each label that are expected to waste the least time."""
    hopeful = _tilted(belief, _HOPES).sum(axis=2)
    return float(LABEL_SECONDS[np.argmin(_waste(labels, usual) @ hopeful.ravel())])


def bell(grid: Floats, centre: float, spread: float) -> Floats:
    """A log-normal distribution on a geometric grid."""
    weights = np.exp(-0.5 * (np.log(grid / np.clip(centre, grid[0], grid[-1])) / spread) ** 2)
    return np.asarray(weights / weights.sum())


def shift(factor: float) -> Floats:
    """P(to | from) over the reading speeds, when each is multiplied by `factor`."""
    return np.transpose([bell(LABEL_SECONDS, factor * each, _DRIFT) for each in LABEL_SECONDS])


def _tilted(belief: Floats, weights: Floats) -> Floats:
    """Reweighs the reading speeds, and leaves each kind of answering its share."""
    tilted = belief * weights
    return np.asarray(tilted * belief.sum(axis=(0, 1)) / tilted.sum(axis=(0, 1)))


def _silent(labels: int, pause: float, usual: float) -> Floats:
    """P(no answer yet) before each label and after the last: (labels + 1, speeds, scales)."""
    ends = np.multiply.outer(np.arange(labels + 1), LABEL_SECONDS)
    lit = np.clip(ends - pause, 0, LABEL_SECONDS)[..., None]
    odds = (_GLANCE_GAIN * lit / (usual * _SCALES)) ** _GLANCE_STEEPNESS
    return np.asarray(np.cumprod(1 / (1 + odds), axis=0))


def _answer_density(seconds: Floats, least: Floats) -> Floats:
    """Of the time from the gaze's arrival to the answer, for each kind of answering."""
    ratios = np.clip(seconds / least, 1e-3, 100)
    risen = 1 / (1 + ratios**-_STEEPNESS)
    prompt = _STEEPNESS / ratios * risen * (1 - risen)
    later = risen * np.exp(-np.maximum(ratios - 1, 0) / _TAIL) / _TAIL
    return np.asarray((_PROMPT * prompt + (1 - _PROMPT) * later) / least)


def _any_time(seconds: Floats, least: Floats) -> Floats:
    """A response that is already under way is decoded sooner, so its time tells nothing more."""
    return np.asarray(seconds > 0, dtype=np.float64)


def _blurred(by_speed: Floats) -> Floats:
    """From the speed at which one question was read to the person's usual speed."""
    return np.tensordot(_QUESTION_BLUR, by_speed, 1)


@lru_cache(maxsize=MOST_LABELS + 1)
def _waste(labels: int, usual: float) -> Floats:
    """The seconds lost, by the time allowed for a label and by reading speed and scale."""
    reading, rows = labels * LABEL_SECONDS[:, None], []
    for allowed in labels * LABEL_SECONDS:
        pause = allowed + TRAVEL_SECONDS
        waiting = np.maximum(allowed - reading, _HURRY_COST * (reading - allowed))
        mending = _ERROR_COST * (reading + TRAVEL_SECONDS + usual * _SCALES)
        rows.append(_blurred(waiting + (1 - _silent(labels, pause, usual)[-1]) * mending).ravel())
    return np.array(rows, dtype=np.float32)


def _random_walk(grid: Floats) -> Floats:
    """P(to | from) along a geometric grid, for a step with the spread `_DRIFT`."""
    share = (_DRIFT / np.log(grid[1] / grid[0])) ** 2 / 2
    moves = share * (np.eye(len(grid), k=-1) + np.eye(len(grid), k=1))
    return np.asarray(moves + np.diag(1 - moves.sum(axis=0)))


_QUESTION_BLUR = np.array([bell(LABEL_SECONDS, each, _QUESTION_SPREAD) for each in LABEL_SECONDS])
_LABEL_DRIFT, _SCALE_DRIFT = _random_walk(LABEL_SECONDS), _random_walk(_SCALES)
_PULLS = prior()[:, :1, :1] ** (_PULL * (1 - _TELLING))
_HOPES = LABEL_SECONDS[:, None, None] ** (-_OPTIMISM * _TELLING)
