"""Accuracy, speed and information rate, from the answers to held-out trials."""

from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints

_ITERATIONS = 100
"""The most steps of Blahut-Arimoto, which bounds its time."""
_TOLERANCE = 1e-4
"""Bits: far below what a few dozen trials can resolve."""


def wolpaw_bits(targets: int, accuracy: float) -> float:
    """Bits an answer: log N + p log p + (1 - p) log((1 - p) / (N - 1)), and zero below chance.

    Wolpaw et al. 2002.
    """
    if accuracy <= 1 / targets:
        return 0.0
    wrong = 1 - accuracy
    lost = wrong * np.log2(wrong / (targets - 1)) if wrong > 0 else 0.0
    return float(np.log2(targets) + accuracy * np.log2(accuracy) + lost)


def capacities(counts: Floats) -> Floats:
    """The capacity in bits of channels with (..., intended, observed) counts, by Blahut-Arimoto.

    A further column may count erasures. Rows without trials are left out.
    """
    trials = counts.sum(axis=-1)
    channel = counts / np.maximum(trials, 1e-300)[..., None]
    negative_entropy = (channel * np.log2(np.maximum(channel, 1e-300))).sum(axis=-1)
    inputs = (trials > 0).astype(np.float64)
    for _ in range(_ITERATIONS):
        inputs /= np.maximum(inputs.sum(axis=-1, keepdims=True), 1e-300)
        surprise = -np.log2(np.maximum(inputs[..., None, :] @ channel, 1e-300))
        gains = negative_entropy + (channel @ surprise.mT)[..., 0]
        bits = (inputs * gains).sum(axis=-1)
        if (gains.max(axis=-1) - bits).max() < _TOLERANCE:
            break
        inputs *= 2**gains
    return np.asarray(np.maximum(bits, 0.0))


def capacity_bits(counts: Floats) -> float:
    """`capacities` for one channel."""
    return float(capacities(counts))


def nykopp_rate(counts: Floats, seconds: float) -> float:
    """Bits a second: the capacity with erasures over the mean time of a trial (Nykopp 2001)."""
    return capacity_bits(counts) / seconds


REST = NO_ANSWER = -1
READING_SECONDS = 1.0
"""The pause between questions that a fit assumes when it compares rates."""

_DOUBT = 0.3
"""A few trials cannot show that errors never happen, so each target gets this much of one."""


@dataclass(frozen=True, slots=True, eq=False)
class Answers:
    """What was meant, what was answered and how soon, with one entry for each trial."""

    targets: int
    intended: Ints
    """A target, or REST."""
    observed: Ints
    """A target, or NO_ANSWER."""
    seconds: Floats
    """Until the answer, or else the whole trial."""

    def of(self, trials: Ints) -> "Answers":
        return Answers(
            self.targets, self.intended[trials], self.observed[trials], self.seconds[trials]
        )

    @property
    def counts(self) -> Floats:
        """(intended, observed), with a last row for rest and a last column for no answer."""
        counts = np.zeros((self.targets + 1, self.targets + 1))
        np.add.at(counts, (self.intended, self.observed), 1)
        return counts

    @property
    def accuracy(self) -> float:
        answered = (self.intended != REST) & (self.observed != NO_ANSWER)
        return _mean((self.intended == self.observed)[answered])

    @property
    def answered(self) -> float:
        return _mean((self.observed != NO_ANSWER)[self.intended != REST])

    @property
    def mean_seconds(self) -> float:
        return _mean(self.seconds[self.intended != REST])

    @property
    def rest_false(self) -> float:
        return _mean((self.observed != NO_ANSWER)[self.intended == REST])

    def bits_per_second(self) -> float:
        """What spelling would gain: the cautious user model's capacity, over time with reading."""
        if not self.answered:
            return 0.0
        bits = capacity_bits(self.user_model()[0])
        return bits * self.answered / (self.mean_seconds + READING_SECONDS)

    def user_model(self) -> tuple[Floats, Floats]:
        """P(observed | intended), and the seconds to an answer, unanswered trials included."""
        counts = self.counts[:-1, :-1]
        doubted = counts + _DOUBT / self.targets
        spent = np.array([self.seconds[self.intended == row].sum() for row in range(self.targets)])
        waits = np.maximum(spent / np.maximum(counts.sum(axis=1), 0.5), 0.1)
        confusion = doubted / doubted.sum(axis=1, keepdims=True)
        return confusion, np.repeat(waits[:, None], self.targets, axis=1)


def first_answers(intended: Ints, choices: Ints, seconds: Floats, targets: int) -> Answers:
    """From each trial's choice at each step, (trials, steps), and the steps' times.

    A trial shorter than the longest repeats its last time.
    """
    made = choices != NO_ANSWER
    steps = np.where(made.any(axis=1), made.argmax(axis=1), -1)
    trials = np.arange(len(intended))
    return Answers(targets, intended, choices[trials, steps], seconds[trials, steps])


def _mean(values: Floats | Bools) -> float:
    return float(values.mean()) if len(values) else float("nan")
