"""Real EEG for any order of attended and ignored flashes, spliced from recorded ones.

The responses to neighbouring flashes overlap, so a recording is played on for as long as its
flashes are of the kind wanted. An attended flash jumps to a drawn one. An ignored flash that would
run into a recorded attended one jumps to an ignored one that lies as far behind the last response.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.p300.epochs import flashes_of
from lumispell.lab.users.streams import SplicedPlayer

_RESPONSE_SECONDS = 0.8
"""By when the response to a flash has died away."""
_PEAKS_SECONDS = 0.5
"""By when the N200 and the P300 have peaked."""
_OTHER_PACE = 0.15
"""The share by which a recording's pace may differ from the calibration's. A judgement."""
_IN_STEP_SECONDS = 0.012
"""A few samples. A flash this near to a recorded one needs no splice."""


@dataclass(eq=False)
class _Slot:
    """The EEG from one recorded flash to the next."""

    eeg: Floats
    first: int
    end: int
    lag: int
    """The flashes since the last attended one, up to the length of a response. 0 is attended."""
    following: "_Slot | None" = None


def _is_alone(slot: _Slot, flashes: int) -> bool:
    """Whether that many ignored flashes follow, so that its response needs no splice."""
    after = slot.following
    return not flashes or bool(after and after.lag and _is_alone(after, flashes - 1))


class EpochSplicer:
    """Joins recorded responses into one stream, in the order of the flashes shown."""

    def __init__(self, recordings: Sequence[Recording], pace: float, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._settled = max(1, round(_RESPONSE_SECONDS / pace))
        self._by_lag: dict[int, list[_Slot]] = defaultdict(list)
        for recording in recordings:
            self._add(recording, pace)
        # A response cannot know what follows it, so this choice favours neither weak nor strong.
        whole = [slot for slot in self._by_lag[0] if _is_alone(slot, round(_PEAKS_SECONDS / pace))]
        if 2 * len(whole) >= len(self._by_lag[0]):
            self._by_lag[0] = whole
        self._in_step = _IN_STEP_SECONDS * recordings[0].rate
        self._source = SplicedPlayer(recordings[0].eeg, recordings[0].rate)
        self._go_to(self._draw(self._settled))

    def flash(self, attended: bool) -> None:
        """A flash appears at the next sample."""
        slot, position = self._slot, self._source.position
        if attended:
            self._go_to(self._draw(0))
        elif slot.lag == self._settled:
            # Fall into step with the recorded flashes, but never in the middle of a response.
            late, early = position - slot.first, slot.end - position
            if min(late, early) > self._in_step:
                self._go_to(slot if late < early else self._next_ignored())

    def play(self, count: int) -> Floats:
        pieces = []
        while count:
            if self._source.position >= self._slot.end:
                self._go_to(self._next_ignored())
            pieces.append(self._source.play(min(count, self._slot.end - self._source.position)))
            count -= pieces[-1].shape[1]
        return np.hstack(pieces)

    def _add(self, recording: Recording, pace: float) -> None:
        flashes = flashes_of(recording)
        if abs(flashes.pace / pace - 1) > _OTHER_PACE:
            raise InputError(
                f"the calibration's flashes are {pace:.3f} s apart and a recording's are "
                f"{flashes.pace:.3f} s; give runs that were made at one pace"
            )
        firsts = np.round(flashes.onsets * recording.rate).astype(int).tolist()
        length = round(pace * recording.rate)
        last: _Slot | None = None
        for first, attended in zip(firsts, flashes.attended.tolist(), strict=True):
            if last and not 0 < first - last.first < 1.5 * length:
                last = None
            lag = 0 if attended else min(last.lag + 1 if last else self._settled, self._settled)
            slot = _Slot(recording.eeg, first, first + length, lag)
            if last:
                last.end, last.following = first, slot
            self._by_lag[lag].append(slot)
            last = slot

    def _next_ignored(self) -> _Slot:
        following = self._slot.following
        if following and following.lag:
            return following
        return self._draw(min(self._slot.lag + 1, self._settled))

    def _draw(self, lag: int) -> _Slot:
        slots = self._by_lag.get(lag) or self._by_lag[max(self._by_lag)]
        return slots[self._random.integers(len(slots))]

    def _go_to(self, slot: _Slot) -> None:
        self._slot = slot
        self._source.jump(slot.eeg, slot.first)
