"""A protocol file: every setting with its default and its bounds."""

from dataclasses import dataclass
from math import comb
from typing import Annotated, Literal, NoReturn

from lumispell.core.errors import InputError
from lumispell.storage.config import Frequency
from lumispell.storage.toml_tables import Within

PROTOCOL_VERSION = 1
MOST_TRIALS = 10_000
MOST_HOURS = 24
"""With `MOST_TRIALS`, far beyond any real study. They catch a slip in a number."""
CUE_SECONDS = {"none": 0.0, "light": 1.0, "tone": 1.0, "speech": 2.0}
"""Long enough to find the light, or to hear the words."""

_LONGEST_NAME = 40
"""Characters. A name goes into file names and annotations."""
_LONGEST_SAYING = 500
"""Characters, or about half a minute of speech."""
_FEWEST_TO_FIT = 3
"""Trials at each frequency: one to hold out, and two to fit on."""
_LONGEST_FLICKER_SECONDS = 590
"""The LED box forces a rest at 600 s, which would break into the block."""
_SHORTEST_BREAK_SECONDS = 1.0
"""Darkness for this long counts as a break in the flicker."""
_CODED_LIGHTS = 4
"""In a block of codes that names no channels. Every output has so many."""

Seconds = Annotated[float, Within(0, 3600 * MOST_HOURS)]
Channel = Annotated[int, Within(1, 8)]


@dataclass(frozen=True)
class Block:
    """One part of a study: trials of one kind, with their lights, cues and repeats."""

    name: str
    kind: Literal["dark", "flicker", "select", "code"]
    duration: Annotated[float, Within(0.5, 3600 * MOST_HOURS)]
    """Seconds of each trial. With feedback, the longest wait for an answer."""
    frequency: Annotated[tuple[Frequency, ...], Within(0, 64)] = ()
    """To flicker at each in turn, or one for each target of a selection."""
    channels: Annotated[tuple[Channel, ...], Within(0, 8)] = ()
    """The lights, counted from 1. By default the first, or as many as a selection needs."""
    duty: Annotated[float, Within(0.01, 0.99)] = 0.5
    brightness: Annotated[float, Within(0.001, 1)] = 0.5
    repeats: Annotated[int, Within(1, MOST_TRIALS)] = 1
    pause: Seconds = 0.0
    """Dark seconds after each trial."""
    shuffle: bool = False
    """Each repeat goes through its trials in a new order, drawn from the protocol's seed."""
    cue: Literal["none", "light", "tone", "speech"] | None = None
    """What comes before each trial. By default a selection's target glows."""
    say: str = ""
    wait: bool = False
    """The block starts when the button is pressed."""
    button_ends_after: Seconds | None = None
    among: Annotated[int, Within(2, 8)] | None = None
    """Light every combination of this many of the frequencies, rather than all at once."""
    feedback: bool = False
    limit: Seconds | None = None
    """A block with feedback starts no trial after this many seconds."""

    def __post_init__(self) -> None:
        if not 0 < len(self.name.strip()) <= _LONGEST_NAME or ";" in self.name:
            self._refuse(f"needs a name of 1 to {_LONGEST_NAME} characters, without a semicolon")
        if len(self.say) > _LONGEST_SAYING:
            self._refuse(f"says too much; keep 'say' to {_LONGEST_SAYING} characters")
        if self.kind == "dark" and (self.frequency or self.channels):
            self._refuse("is dark; remove its 'frequency' and 'channels', or change its 'kind'")
        if self.kind == "code" and (self.frequency or self.duty != Block.duty):
            self._refuse("shows codes; remove its 'frequency' and 'duty', or change its 'kind'")
        if self.kind in ("flicker", "select") and not self.frequency:
            self._refuse("has no 'frequency'; add one")
        if len(set(self.channels)) < len(self.channels):
            self._refuse("names a channel twice; keep one")
        if self.limit is not None and not self.feedback:
            self._refuse("has a 'limit' but no 'feedback'; set its length with 'repeats'")
        if self.kind == "select":
            self._check_selection()
        elif self.among or self.feedback or (self.cue == "light" and not self.is_cued):
            self._refuse("needs kind = \"select\" for 'among', 'feedback' or a light as its cue")
        if self.kind == "code":
            self._check_cued_trial(len(self.lights))

    @property
    def is_cued(self) -> bool:
        """Whether several lights are lit together, and each trial names the one to look at."""
        return self.kind in ("select", "code")

    @property
    def lit_together(self) -> int:
        return self.among or len(self.frequency)

    @property
    def lights(self) -> tuple[int, ...]:
        """The channels that it uses."""
        count = {"dark": 0, "flicker": 1, "select": self.lit_together, "code": _CODED_LIGHTS}[
            self.kind
        ]
        return self.channels or tuple(range(1, count + 1))

    @property
    def cue_given(self) -> str:
        return self.cue or ("light" if self.is_cued else "none")

    @property
    def trials(self) -> int:
        if self.kind == "select":
            return self.repeats * comb(len(self.frequency), self.lit_together) * self.lit_together
        if self.kind == "code":
            return self.repeats * len(self.lights)
        return self.repeats * max(1, len(self.frequency))

    @property
    def longest(self) -> float:
        """Seconds, without any wait for the button or for fitting."""
        each = CUE_SECONDS[self.cue_given] + self.duration + self.pause
        whole = self.trials * each
        return whole if self.limit is None else min(whole, self.limit + each)

    def _check_selection(self) -> None:
        count = self.lit_together
        if not 2 <= count <= min(8, len(set(self.frequency))) or (
            len(set(self.frequency)) < len(self.frequency)
        ):
            self._refuse("must light 2 to 8 different frequencies; correct 'frequency' or 'among'")
        if self.channels and len(self.channels) != count:
            self._refuse(f"lights {count} targets together; give {count} 'channels'")
        self._check_cued_trial(count)

    def _check_cued_trial(self, count: int) -> None:
        if self.cue == "none" or (self.cue == "tone" and count != 2):
            self._refuse("must say which target: cue by light or speech, or by tone for two")
        if self.duration > 60:
            self._refuse("has selection trials of over 60 s; shorten its 'duration'")

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(f"the block '{self.name:.40}' {reason}")


@dataclass(frozen=True)
class StudyProtocol:
    """A whole study, as its file gives it."""

    name: str
    blocks: Annotated[tuple[Block, ...], Within(1, 500)]
    version: int = PROTOCOL_VERSION
    description: str = ""
    seed: Annotated[int, Within(0, 2**32)] = 0

    def __post_init__(self) -> None:
        if self.version != PROTOCOL_VERSION:
            raise InputError(
                f"'version' is {self.version}, and this release reads {PROTOCOL_VERSION}; "
                "correct it or upgrade Lumispell"
            )
        if not 0 < len(self.name.strip()) <= _LONGEST_NAME:
            raise InputError(f"'name' must have 1 to {_LONGEST_NAME} characters")
        if sum(block.trials for block in self.blocks) > MOST_TRIALS:
            raise InputError(f"it has over {MOST_TRIALS:,} trials; lower 'repeats'")
        if sum(block.longest for block in self.blocks) > 3600 * MOST_HOURS:
            raise InputError(f"it lasts over {MOST_HOURS} hours; durations are in seconds")
        self._check_breaks()
        self._check_feedback()

    @property
    def fitted_blocks(self) -> tuple[Block, ...]:
        """The selections before the first one with feedback, from which the decoder is fitted."""
        first = next((at for at, block in enumerate(self.blocks) if block.feedback), 0)
        return tuple(block for block in self.blocks[:first] if block.kind == "select")

    def _check_breaks(self) -> None:
        unbroken = 0.0
        for block in self.blocks:
            cued = block.cue_given != "none"
            broken = cued or block.pause >= _SHORTEST_BREAK_SECONDS
            # A wait is no break, since the button may be pressed at once.
            if cued:
                unbroken = 0.0
            unbroken += block.duration if broken else block.longest
            if block.kind == "dark" and block.longest >= _SHORTEST_BREAK_SECONDS:
                unbroken = 0.0
            if unbroken > _LONGEST_FLICKER_SECONDS:
                raise InputError(
                    f"the block '{block.name}' flickers for over {_LONGEST_FLICKER_SECONDS} s "
                    "without a break; use 'repeats' with a 'pause' of 1 s or more"
                )
            if block.pause >= _SHORTEST_BREAK_SECONDS:
                unbroken = 0.0

    def _check_feedback(self) -> None:
        cued = self.fitted_blocks
        if sum(block.longest for block in cued) > 1800:
            raise InputError("the trials before feedback last over 30 minutes; lower 'repeats'")
        for block in self.blocks:
            for frequency in block.frequency if block.feedback else ():
                tried = sum(b.trials // len(b.frequency) for b in cued if frequency in b.frequency)
                if tried < _FEWEST_TO_FIT:
                    raise InputError(
                        f"the block '{block.name}' gives feedback at {frequency:g} Hz; before it, "
                        f"put a select block with no feedback and {_FEWEST_TO_FIT} repeats or more"
                    )
