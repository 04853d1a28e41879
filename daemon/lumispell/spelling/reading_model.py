"""What a reader's answers look like, for each reading speed that they might have.

The reader takes in the new labels one after another, and then moves to the light that they want.
A belief is an array over three unknowns: the seconds that a label takes, the usual time of an
answer, and how steady that time is. The model is this project's own.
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

_SCALES = np.geomspace(0.4, 4.0, 17)
"""The median time of an answer, as a multiple of what calibration found."""
_STEEPNESS = np.array([3.0, 6.0, 12.0])
"""Of the log-logistic time of an answer: its middle half spans a factor of 2.1, 1.4 or 1.2."""
_SCALE_SPREAD = 0.35
"""Of today's time about calibration's. Every spread is a standard deviation of logarithms."""
_QUESTION_SPREAD = 0.18
"""Of one person's reading speed from question to question. A judgement."""
_DRIFT = 0.03
"""The spread by which a person's speeds move with each answer: a third in a hundred answers."""
_GLANCE_GAIN, _GLANCE_STEEPNESS = 1.7, 4.0
"""A glance counts for this many times its length, since a cued trial includes finding the light."""
_LAG_SECONDS = 0.4
"""For which a response, and the decoder's view of it, outlast the gaze."""
_THINKING, _THINKING_SECONDS = 0.05, 15.0
"""The share of answers that come at any time within so long, since the person stopped to think."""
_SLIP = 0.04
"""The share of answers that are wrong however long the pause, as on recorded EEG."""
_ERROR_COST = 4.0
"""In questions: about three mend a wrong answer, and wrong words are worse than slow ones."""
_HURRY_COST = 0.5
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


def prior(label_seconds: float, spread: float) -> Floats:
    """A belief about someone whose answers have not been seen."""
    speeds = bell(LABEL_SECONDS, label_seconds, spread)
    both = np.outer(speeds, bell(_SCALES, 1.0, _SCALE_SPREAD))
    return np.repeat(both[..., None], len(_STEEPNESS), axis=2) / len(_STEEPNESS)


def drifted(belief: Floats) -> Floats:
    """The belief one answer later."""
    return np.asarray(_SCALE_DRIFT @ np.tensordot(_LABEL_DRIFT, belief, 1))


def likelihoods(timing: Timing, expected: float, usual: float) -> tuple[Floats, Floats]:
    """The densities of this choice at this time: as one that was meant, and as a glance.

    `expected` is the calibrated time of an answer on the chosen target, and `usual` on any.
    """
    count, choice, shares = len(timing.new), timing.choice, timing.question.prior
    speeds, medians = LABEL_SECONDS[:, None, None], expected * _SCALES[:, None]
    silent = _silent(count, timing.pause, usual)[..., None]
    # A prior can be sure and wrong, and one surprise must not pass for a misreading.
    wanted = (shares[choice] + 1 / np.count_nonzero(shares)) / 2
    late = np.maximum(0, count * speeds + TRAVEL_SECONDS - timing.pause)
    prompt = _blurred(silent[-1] * _density(timing.seconds - late, medians, _STEEPNESS))
    meant = wanted * ((1 - _THINKING) * prompt + _THINKING / _THINKING_SECONDS)
    if choice not in timing.new:
        return meant, np.zeros_like(meant)
    place = timing.new.index(choice)
    began, ended = np.maximum(0, place * speeds - timing.pause), (place + 1) * speeds - timing.pause
    looking = (ended > 0) & (timing.seconds <= ended + _LAG_SECONDS)
    glance = _density(timing.seconds - began, medians / _GLANCE_GAIN, _GLANCE_STEEPNESS)
    return meant, np.broadcast_to(_blurred(silent[place] * looking * glance), meant.shape)


def chance_of_right(timing: Timing, usual: float) -> Floats:
    """Needs no order of reading, and so also serves someone whose eyes go another way."""
    silent = _blurred(_silent(len(timing.new), timing.pause, usual)[-1])[..., None]
    return np.asarray((1 - _SLIP) * (silent + (1 - silent) / len(timing.question.options)))


def best_allowance(belief: Floats, labels: int, usual: float) -> float:
    """The dark seconds for each label that are expected to waste the least time."""
    return float(LABEL_SECONDS[np.argmin(_waste(labels, usual) @ belief.sum(axis=2).ravel())])


def bell(grid: Floats, centre: float, spread: float) -> Floats:
    """A log-normal distribution on a geometric grid."""
    weights = np.exp(-0.5 * (np.log(grid / np.clip(centre, grid[0], grid[-1])) / spread) ** 2)
    return np.asarray(weights / weights.sum())


def shift(factor: float) -> Floats:
    """P(to | from) over the reading speeds, when each is multiplied by `factor`."""
    return np.transpose([bell(LABEL_SECONDS, factor * each, _DRIFT) for each in LABEL_SECONDS])


def _silent(labels: int, pause: float, usual: float) -> Floats:
    """P(no answer yet) before each label and after the last: (labels + 1, speeds, scales)."""
    ends = np.multiply.outer(np.arange(labels + 1), LABEL_SECONDS)
    lit = np.clip(ends - pause, 0, LABEL_SECONDS)[..., None]
    odds = (_GLANCE_GAIN * lit / (usual * _SCALES)) ** _GLANCE_STEEPNESS
    return np.asarray(np.cumprod(1 / (1 + odds), axis=0))


def _density(seconds: Floats, medians: Floats, steepness: Floats | float) -> Floats:
    """Of the log-logistic distribution."""
    ratios = np.maximum(seconds, 0) / medians
    rising = ratios ** (steepness - 1)
    return np.asarray(steepness / medians * rising / (1 + rising * ratios) ** 2)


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
