"""EEG as it streams, EEG as it is kept, and what a decoder makes of it."""

from collections.abc import Callable
from dataclasses import dataclass

from lumispell.core.arrays import Bools, Floats


@dataclass(frozen=True, slots=True, eq=False)
class Samples:
    """The next stretch of a stream.

    Lost samples are columns of NaN, so counting columns measures time. After a reconnection
    `first` starts again from 0.
    """

    eeg: Floats
    """Microvolts, (channels, samples), in the order of the montage."""
    first: int
    """The index in the stream of the first column."""
    start: float
    """The time on the loop's clock at which the first column was taken."""
    rate: float
    """Samples per second of the loop's clock, as measured."""
    sync: Bools | None = None
    """The level of the sync line at each sample, where it is wired."""
    inverted: bool = False
    """The board's readings have been negated, so that a positive scalp reads positive."""

    @property
    def count(self) -> int:
        return int(self.eeg.shape[1])

    @property
    def end(self) -> float:
        return self.start + self.count / self.rate


@dataclass(frozen=True, slots=True)
class Annotation:
    """A label such as `ssvep 13`, `rest`, `target 3` or `imagery feet`. Times are in seconds."""

    onset: float
    duration: float
    text: str


@dataclass(frozen=True, slots=True, eq=False)
class Recording:
    """Annotated EEG in memory, from a file or from a live calibration."""

    eeg: Floats
    """Microvolts, (channels, samples). Gaps are NaN."""
    rate: float
    channels: tuple[str, ...]
    annotations: tuple[Annotation, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Evidence:
    """Log-likelihoods, up to a shared constant, of what was seen since the question began."""

    targets: Floats
    """One for each target. The prior is not in them."""
    none: float
    """The person attends to none of the targets."""
    answer: int | None = None
    """The chosen target, once the stopping rule is met."""
    seconds: float = 0.0
    """How long the stimulus has run."""
    trial_for: Callable[[int], Annotation | None] | None = None
    """Where each question has stimuli of its own: a look at a target, on the loop's clock."""
