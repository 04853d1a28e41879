"""Filter-bank CCA (Chen et al. 2015), scored against each frequency's own background."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration
from lumispell.decoding.hops import HOP_SECONDS, Hop
from lumispell.decoding.stopping import StoppingRule
from lumispell.decoding.streaming import StreamingDecoder
from lumispell.decoding.windowed.harmonic_power import HarmonicPower
from lumispell.decoding.windowed.sliding_window import SlidingWindow

RULE = StoppingRule(presence=1.9, lead=2.5, earliest=1.5)
"""Nats and seconds. Neighbouring frequencies cannot be told apart in a shorter window."""

_CAREFUL = RULE.with_margin(StoppingRule(presence=2.0, lead=2.5, earliest=1.5))
"""About 7 times the odds against "none", 12 times those against the others, and twice the time."""
_HARMONICS = np.arange(1, 4)
_BAND_WEIGHTS = _HARMONICS**-1.25 + 0.25
"""As Chen et al. give them."""
_MARGIN_HERTZ = 2.0
"""How far under its lowest harmonic a sub-band starts, so that the neighbours lie inside."""
_HIGHEST_HERTZ = 85.0
"""Above this there is more muscle than response; a judgement."""
_HIGHEST_SHARE_OF_RATE = 0.45
"""Keeps the bands clear of half the rate."""
_NEIGHBOURS = (-1.0, -0.75, -0.5, 0.5, 0.75, 1.0)
"""Hertz from a target at which its background is scored."""
_MOST_HOPS = 32
"""4 s. In a longer window the error of the clocks blurs the harmonics."""
_STRIDE_HOPS = 2
"""Scoring every other hop halves the cost, for 60 ms on average."""
_PADDED_SECONDS = 8.0
"""Gives bins of an eighth of a hertz."""
_SPREAD_OF_ONE_CHANNEL = 0.58
"""The standard deviation of that log, for one channel."""
_SPREAD_EXPONENT = -0.3
"""Without a response, the log of a score over its background spreads as channels to this power."""

_NATS_PER_DEVIATION = 3.0
"""For the harmonics' score, from a regression of real responses against false ones."""
_CCA_SHARE = 0.5
"""Of the CCA's own ratio, which tells a response from alpha badly. Any less would slow a strong
responder, whose response swells the background that the harmonics are held against."""
_DISCOUNT = 6.5
"""Nats. The `bedside` benchmark tries other values on people left out."""
_LATE_SECONDS, _LATE_DISCOUNTS = (4.0, 8.0), (0.0, 2.5)
"""Nats more once the first window has passed: every fresh one is a fresh chance for noise."""


class FilterBank:
    """Scores each target in a sliding window by filter-bank CCA (Chen et al. 2015)."""

    def __init__(self, frequencies: Sequence[float], hops: int = _MOST_HOPS) -> None:
        self._hertz = np.add.outer(frequencies, [0.0, *_NEIGHBOURS])
        self._lowest = min(frequencies)
        self._harmonics: HarmonicPower | None = None
        self._shape: tuple[int, ...] = ()
        self.window = SlidingWindow((max(0.5, self._lowest - _MARGIN_HERTZ), _HIGHEST_HERTZ), hops)

    def follow(self, hop: Hop) -> None:
        """Take any hop, between questions too, as background for `checked_ratios`."""
        if self._harmonics is None or hop.eeg.shape != self._shape:
            self._harmonics = HarmonicPower(self._hertz[:, 0].tolist(), hop.rate)
            self._shape = hop.eeg.shape
        self._harmonics.add(hop)

    def checked_ratios(self, rate: float, lit: Bools, elapsed: float) -> Floats | None:
        """`ratios`, all moved so that the leader's odds against "none" rest on its harmonics."""
        ratios = self.ratios(rate)
        if ratios is None or self._harmonics is None:
            return None
        leader = int(np.argmax(np.where(lit, ratios, -np.inf)))
        live = np.asarray(self.window.latest(len(self.window)).any(axis=1))
        score = self._harmonics.score(leader, len(self.window) - 1, live)
        discount = _DISCOUNT + np.interp(elapsed, _LATE_SECONDS, _LATE_DISCOUNTS)
        presence = _NATS_PER_DEVIATION * score + _CCA_SHARE * ratios[leader] - discount
        return np.asarray(ratios + presence - ratios[leader])

    def is_due(self, hops: int) -> bool:
        """Whether to score the window, this many hops into a question."""
        return hops % _STRIDE_HOPS == 0 and len(self.window) * HOP_SECONDS >= RULE.earliest

    def ratios(self, rate: float) -> Floats | None:
        """A log-likelihood ratio for each target, or None if no channel is fit to use.

        It is z²/2, with z the log of its score over its neighbours' mean in standard deviations,
        less one nat because the size of the response is not known.
        """
        eeg = self.window.latest(len(self.window))
        eeg = eeg[eeg.any(axis=1)]
        if not len(eeg):
            return None
        scores = self._scores(eeg, rate) + 1e-12
        spread = _SPREAD_OF_ONE_CHANNEL * len(eeg) ** _SPREAD_EXPONENT
        excess = np.log(scores[:, 0] / scores[:, 1:].mean(axis=1)) / spread
        return np.asarray(excess * np.abs(excess) / 2 - 1)

    def _scores(self, eeg: Floats, rate: float) -> Floats:
        """Σ w ρ² over sub-bands: (targets, 1 + neighbours).

        Sub-band m starts just under m times the lowest frequency, and has w = m^-1.25 + 0.25.
        Sines and cosines are all but orthogonal, so ρ² is the top eigenvalue of the products of
        the whitened Fourier coefficients, and one transform serves every frequency.
        """
        count = eeg.shape[1]
        size = max(2 * count, 2 ** round(np.log2(_PADDED_SECONDS * rate)))
        top = min(_HIGHEST_HERTZ, _HIGHEST_SHARE_OF_RATE * rate)
        hertz = np.arange(0, top, rate / size)
        spectrum = np.fft.rfft(eeg / eeg.std(axis=1, keepdims=True), size)[:, : len(hertz)]
        edges = self._lowest * _HARMONICS[:, None, None] - _MARGIN_HERTZ
        # The root flattens a 1/f background, so that no frequency starts ahead.
        bands = spectrum * (np.clip(hertz - edges + 1, 0, 1) * np.sqrt(hertz))
        parts = bands.view(np.float64)
        powers, axes = np.linalg.eigh(parts @ parts.mT)
        scales = (powers > 1e-9 * powers[:, -1:]) / np.sqrt(np.maximum(powers, 1e-300))
        # A harmonic out of reach falls on the first bin, which is empty.
        bins = np.rint(self._hertz[..., None] * _HARMONICS * size / rate).astype(int).ravel()
        whitened = (axes * scales[:, None]).mT @ bands[..., bins * (bins < len(hertz))]
        by_frequency = whitened.reshape(len(bands), len(eeg), -1, len(_HARMONICS)).swapaxes(1, 2)
        cross = np.concatenate([by_frequency.real, by_frequency.imag], axis=-1)
        squares = np.linalg.eigvalsh(cross.mT @ cross)[..., -1].clip(0) * size / count
        return np.asarray(_BAND_WEIGHTS @ squares).reshape(self._hertz.shape)


class FilterBankDecoder(StreamingDecoder):
    """The `fbcca` decoder, which needs no calibration."""

    def __init__(self, calibration: Calibration, window: float | None = None) -> None:
        super().__init__(calibration, window)
        hops = _MOST_HOPS if window is None else round(window / HOP_SECONDS) + 1
        self._bank = FilterBank(calibration.frequencies, hops)
        self._count = 0

    def _pass(self, hop: Hop) -> None:
        self._bank.follow(hop)

    def _begin(self) -> None:
        self._count = 0

    def _weigh(self, hop: Hop, elapsed: float) -> Floats | None:
        window = self._bank.window
        window.add(hop)
        self._bank.follow(hop)
        self._count += 1
        if self._window is not None:
            due = len(window) > 0 and self._window_ends(hop, elapsed)
            return self._bank.ratios(hop.rate) if due else None
        if not self._bank.is_due(self._count):
            return None
        return self._bank.checked_ratios(hop.rate, self._prior > 0, elapsed)

    def _answer(self, ratios: Floats, elapsed: float) -> int | None:
        clean = len(self._bank.window) * HOP_SECONDS
        return (_CAREFUL if self._careful else RULE).answer(ratios, self._prior, clean)
