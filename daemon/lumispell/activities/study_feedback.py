"""Decodes a study's selections as they happen, once its cued trials have been fitted."""

from collections.abc import Sequence

import numpy as np

from lumispell.activities.sample_collector import SampleCollector
from lumispell.core.calibration import Calibration
from lumispell.core.events import Event, Mark, TrialsCollected
from lumispell.core.tick import Tick
from lumispell.decoding.decoder import Decoder
from lumispell.decoding.registry import open_decoder, uncalibrated
from lumispell.storage.protocols.blocks import Block

# Far longer than a fit on a small board. After it the study goes on without feedback.
_LONGEST_FIT_SECONDS = 300.0


class StudyFeedback:
    """Fits a decoder on a study's cued trials, and gives its answers to the later ones."""

    def __init__(self, cued: Sequence[Block]) -> None:
        self._frequencies = tuple(dict.fromkeys(f for block in cued for f in block.frequency))
        self._channels: tuple[str, ...] = ("EEG1",)
        self._collector: SampleCollector | None = None
        self._lit: list[float | None] = []
        self._asked: float | None = None
        self._decoder: Decoder | None = None

    def feed(self, tick: Tick) -> None:
        if self._decoder is not None and tick.samples is not None:
            self._decoder.feed(tick.samples)

    def collect(self, tick: Tick, events: Sequence[Event]) -> None:
        if self._collector is None and tick.samples is not None:
            self._channels = tuple(f"EEG{n + 1}" for n in range(len(tick.samples.eeg)))
            self._collector = SampleCollector(self._channels)
        if self._collector is not None and self._asked is None:
            self._collector.take(tick, events)

    def request(self, now: float, events: list[Event]) -> None:
        if self._asked is None:
            events.append(
                TrialsCollected((self._collector or SampleCollector(self._channels)).recording())
            )
        self._asked, self._collector = now, None

    def is_fitted(self, tick: Tick, events: list[Event]) -> bool:
        """If the fit fails, the study goes on with the decoder that needs none, and says so."""
        result = next((c.value for c in tick.commands if c.name in ("fitted", "unfitted")), None)
        if result is None and tick.now - (self._asked or 0.0) < _LONGEST_FIT_SECONDS:
            return False
        if isinstance(result, Calibration):
            calibration = result
            note = "passed screening" if result.verdict.passed else "failed screening"
        else:
            calibration = uncalibrated(self._frequencies, self._channels)
            note = f"not fitted: {result or 'it took too long'}"
        events.append(Mark(tick.now, 0.0, f"decoder {calibration.decoder}; {note}"))
        self._frequencies, self._decoder = calibration.frequencies, open_decoder(calibration)
        return True

    def listen(self, now: float, lit: Sequence[float]) -> None:
        assert self._decoder is not None
        # The decoder's frequencies have been through annotations, which round them.
        known = [float(f"{frequency:g}") for frequency in self._frequencies]
        by_rounded = {float(f"{frequency:g}"): frequency for frequency in lit}
        self._lit = [by_rounded.get(frequency) for frequency in known]
        prior = np.array([frequency is not None for frequency in self._lit])
        self._decoder.listen(now, prior / max(1, prior.sum()))

    def answer(self) -> float | None:
        """The frequency chosen, once there is one."""
        answer = self._decoder.evidence().answer if self._decoder else None
        return None if answer is None else self._lit[answer]
