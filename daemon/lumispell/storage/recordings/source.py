"""A recording that is open, whatever its format, and what a user may add to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation

LARGEST_FILE = 16 << 30
"""Room for three days of 16 channels at 1 kHz in BDF."""
MOST_HOURS = 72
MOST_CHANNELS = 256
MOST_EVENTS = 500_000
LOWEST_RATE, HIGHEST_RATE = 1.0, 20_000.0
LONGEST_LINE = 16_384
"""Characters, in a recording or a table."""

NO_SAMPLES = "it has a header but no samples; check that it is the right file"

_BLOCK_VALUES = 1 << 19
"""Read at a time: 4 MB."""


@dataclass(frozen=True)
class Hints:
    """What a recording does not say itself. Each has a flag of the same name."""

    board: str = ""
    rate: float | None = None
    channels: tuple[str, ...] = ()
    """A name for each of the file's EEG channels. An empty one leaves that channel out."""
    events: Path | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    """New texts for events, by their code or old text."""
    trial_seconds: float | None = None
    trigger: str = ""
    """The column or signal that holds the events, by name or by its number from 1."""
    stream: str = ""
    """The name of the stream to read, in an XDF file that has several."""


@dataclass(frozen=True, eq=False)
class FileClock:
    """Relates the times that a file gives its samples to seconds from its first sample."""

    times: Floats
    """In seconds, rising."""
    seconds: Floats
    unit: float = 1.0
    """Seconds in one unit of the file's own column."""

    def seconds_at(self, times: Floats) -> Floats:
        """Beyond either end, both run at the same speed."""
        within = np.clip(times, self.times[0], self.times[-1])
        return np.asarray(np.interp(within, self.times, self.seconds) + times - within)


@dataclass(frozen=True, eq=False)
class Source:
    """An open recording, from which any stretch can be read."""

    format: str
    rate: float
    channels: tuple[str, ...]
    length: int
    """Samples from the start to the end, lost ones included."""
    stored: int
    """Samples that the file holds."""
    read: Callable[[int, int], Floats]
    """Microvolts from one sample up to another, (channels, samples). Gaps are NaN."""
    rails: Floats
    """The lowest and highest value at which each channel has run out of range, (channels, 2)."""
    annotations: tuple[Annotation, ...] = ()
    left_out: tuple[str, ...] = ()
    """The signals that are not EEG."""
    warnings: tuple[str, ...] = ()
    ours: bool = False
    """The kit wrote it."""
    gaps: tuple[tuple[int, int], ...] = ()
    """The stored sample that follows each gap, and how many are missing before it."""
    clock: FileClock | None = None
    vendor: str = ""
    """Whose layout a text file has, if it is a known one."""

    @property
    def seconds(self) -> float:
        return self.length / self.rate

    def warned(self, warning: str) -> "Source":
        return replace(self, warnings=(*self.warnings, warning))

    def blocks(self) -> list[tuple[int, int]]:
        """Spans that cover the recording, each a few megabytes when read."""
        step = _BLOCK_VALUES // len(self.channels)
        return [(start, min(start + step, self.length)) for start in range(0, self.length, step)]


def check_size(rate: float, channels: int, samples: int) -> None:
    """A reader calls this as soon as it can, so that a refusal does not wait for a long file."""
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise InputError(
            f"its rate is {rate:g} Hz, outside {LOWEST_RATE:g} to {HIGHEST_RATE:g}; "
            "check that it is an EEG recording"
        )
    if channels > MOST_CHANNELS or samples > 3600 * MOST_HOURS * rate:
        raise InputError(
            f"it is over the limit of {MOST_CHANNELS} channels or {MOST_HOURS} hours; split it"
        )
