"""The `spatial` decoder's fitted values, and their form in a calibration."""

from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats
from lumispell.core.calibration import Calibration
from lumispell.decoding.spatial.harmonics import Harmonics
from lumispell.decoding.spatial.likelihood import ONSETS
from lumispell.decoding.stopping import StoppingRule
from lumispell.decoding.stored_parameters import damaged, parameter


@dataclass(frozen=True, slots=True, eq=False)
class SpatialParameters:
    """What fitting `spatial` gives, checked as it is taken out of a calibration."""

    rate: float
    """That of the calibration, which settled the lines."""
    used: Bools
    """The channels that worked during calibration. The covariances cover these alone."""
    background: Complexes
    response: Complexes
    clock_error: float
    promptness: Floats
    rule: StoppingRule

    def parameters(self) -> dict[str, Floats]:
        return {
            "rate": np.array([self.rate]),
            "used": self.used.astype(np.float64),
            "background": np.stack([self.background.real, self.background.imag]),
            "response": np.stack([self.response.real, self.response.imag]),
            "clock_error": np.array([self.clock_error]),
            "promptness": self.promptness,
            "rule": np.array([self.rule.presence, self.rule.lead, self.rule.earliest]),
        }

    @classmethod
    def of(cls, calibration: Calibration) -> "SpatialParameters":
        rate = parameter(calibration, "rate", 1).item()
        used = parameter(calibration, "used", len(calibration.channels)) > 0
        lines, channels = len(Harmonics(calibration.frequencies, rate).hertz), int(used.sum())
        background, response = (
            _joined(parameter(calibration, name, 2, lines, channels, channels))
            for name in ("background", "response")
        )
        powers = np.einsum("lcc->lc", background).real
        promptness = parameter(calibration, "promptness", len(ONSETS))
        if not channels or (powers <= 0).any() or (promptness < 0).any():
            raise damaged()
        if (
            np.linalg.eigvalsh(background / np.sqrt(powers[:, None] * powers[..., None])).min()
            < -1e-6
        ):
            raise damaged()
        clock_error = parameter(calibration, "clock_error", 1).item()
        rule = StoppingRule(*parameter(calibration, "rule", 3).tolist())
        return cls(rate, used, background, response, clock_error, promptness, rule)


def _joined(parts: Floats) -> Complexes:
    return np.asarray(parts[0] + 1j * parts[1])
