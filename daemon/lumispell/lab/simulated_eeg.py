"""Simulated EEG: 1/f noise, alpha, mains and blinks, and a lagging response to light."""

import numpy as np

from lumispell.core.arrays import Floats

SIMULATED_RATE = 250.0
"""Samples a second, as a Cyton gives."""
_BLOCK_SECONDS = 16
"""Background is made this much at a time, which spreads the cost of the FFT."""
_KERNEL_SECONDS = 4
"""Of the colouring filters: 0.25 Hz of resolution, finer than the alpha peak."""
# The sizes are of the order seen at the back of the head. They are judgements, fitted to nobody.
_NOISE_MICROVOLTS = 9.0
_ALPHA_MICROVOLTS = 5.0
_MAINS_MICROVOLTS = 12.0
_BLINK_MICROVOLTS = 45.0
_BLINKS_PER_SECOND = 0.25
_RESPONSE_MICROVOLTS = 11.0
_FOCUS = 1
"""The channel with the largest response: Oz, in the usual montage."""
_LATENCY_SECONDS = 0.11
"""From the eye to the visual cortex, about that of the P100 wave."""
_BUILD_UP_SECONDS = 0.35
"""The time constant of the response, which is then all but full after a second."""


class SimulatedEeg:
    """Generates one seeded person's EEG. It is plausible, and no model of anyone real."""

    def __init__(self, channels: int, rate: float, seed: int = 0) -> None:
        self.rate = rate
        self._random = random = np.random.default_rng(seed)
        self._block = round(_BLOCK_SECONDS * rate)
        self._taps = round(_KERNEL_SECONDS * rate)
        # Each channel has noise of its own, shares three further sources, and has some alpha.
        own, shared = 0.25 * np.eye(channels), random.uniform(0.3, 0.6, (channels, 3))
        alpha = random.uniform(0.5, 1.0, (channels, 1)) * _ALPHA_MICROVOLTS
        self._mixing = np.hstack([_NOISE_MICROVOLTS * np.hstack([own, shared]), alpha])
        self._colours = self._colour_filters(channels + 3, alpha_hertz=random.uniform(9.5, 10.7))
        self._white = random.standard_normal((channels + 4, self._taps))
        self._mains, self._blink = random.uniform(0.3, 1.0, (2, channels, 1))
        # The response is focal and the noise is diffuse, which is what a spatial filter lives on.
        self._response = random.uniform(0.1, 0.5, (channels, 1))
        self._response[min(_FOCUS, channels - 1)] = 1.0
        self._offsets = random.uniform(-5000, 5000, (channels, 1))
        self._made = 0
        self._background = np.zeros((channels, 0))
        self._pathway = _visual_pathway(rate)
        self._seen = np.zeros(len(self._pathway) - 1)
        self._engagement = 0.0

    def generate(self, light: Floats) -> Floats:
        """Microvolts, (channels, samples), while the gaze receives the luminance `light`."""
        count = len(light)
        while self._background.shape[1] < count:
            self._background = np.hstack([self._background, self._next_block()])
        eeg, self._background = self._background[:, :count], self._background[:, count:]
        return eeg + self._response * self._respond(light) if count else eeg

    def _respond(self, light: Floats) -> Floats:
        # The square law gives the second harmonic that real responses have.
        seen = np.concatenate([self._seen, 0.2 * light + 0.8 * light**2])
        self._seen = seen[len(light) :]
        goal = float(seen.any())
        fading = np.exp(-np.arange(1, len(light) + 1) / (_BUILD_UP_SECONDS * self.rate))
        engagement = goal + (self._engagement - goal) * fading
        self._engagement = float(engagement[-1])
        response: Floats = engagement * np.convolve(seen, self._pathway, "valid")
        return _RESPONSE_MICROVOLTS * response

    def _colour_filters(self, pink_sources: int, alpha_hertz: float) -> Floats:
        """Kernels of unit power: 1/f for each of the noise sources, then a peak for alpha."""
        hertz = np.fft.rfftfreq(self._taps, 1 / self.rate)
        pink = np.maximum(hertz, 1.0) ** -0.5
        peak = np.exp(-0.5 * ((hertz - alpha_hertz) / 0.7) ** 2)
        kernels = np.fft.fftshift(np.fft.irfft([pink] * pink_sources + [peak], self._taps), axes=1)
        return np.asarray(kernels / np.linalg.norm(kernels, axis=1, keepdims=True))

    def _next_block(self) -> Floats:
        fresh = self._random.standard_normal((len(self._white), self._block))
        white = np.hstack([self._white, fresh])
        self._white = white[:, -self._taps :]
        size = white.shape[1]
        sources = np.fft.irfft(np.fft.rfft(white) * np.fft.rfft(self._colours, size), size)
        seconds = (self._made + np.arange(self._block)) / self.rate
        self._made += self._block
        mains = _MAINS_MICROVOLTS * np.sin(2 * np.pi * 50 * seconds)
        block = self._mixing @ sources[:, self._taps :] + self._offsets
        return np.asarray(block + self._mains * mains + self._blink * self._blinks())

    def _blinks(self) -> Floats:
        shape = _BLINK_MICROVOLTS * np.hanning(round(0.3 * self.rate))
        trace = np.zeros(self._block)
        count = self._random.poisson(_BLINKS_PER_SECOND * _BLOCK_SECONDS)
        for start in self._random.integers(0, self._block - len(shape), count):
            trace[start : start + len(shape)] += shape
        return trace


def _visual_pathway(rate: float) -> Floats:
    """A delayed wave that ignores steady light, passes 5 to 40 Hz, and peaks at a gain of one."""
    lag = np.arange(round(2 * _LATENCY_SECONDS * rate)) / rate - _LATENCY_SECONDS
    narrow, wide = (np.exp(-0.5 * (lag / width) ** 2) for width in (0.005, 0.04))
    kernel = narrow / narrow.sum() - wide / wide.sum()
    return np.asarray(kernel / np.abs(np.fft.rfft(kernel, 1024)).max())
