"""A person's model of coded flicker: as it is stored, and as it follows them in use."""

from collections.abc import Mapping

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.decoding.code.response_model import ResponseModel, Sums, columns, sums_of
from lumispell.decoding.stored_parameters import damaged

# Seconds of looking after which an answer counts for 1/e of what it did. Calibration never fades,
# so a run of wrong answers cannot take the model far.
_MEMORY_SECONDS = 240.0
_RATES = 60.0, 200.0


def stored(sums: Sums, levels: Floats, rate: float) -> dict[str, Floats]:
    """A calibration's parameters. `levels` are microvolts by channel, and 0 for one not used."""
    return {
        "rate": np.array([rate]),
        "levels": levels,
        "count": np.array([sums.count]),
        "products": sums.products[np.tri(len(sums.products), dtype=bool)],
    }


class AdaptiveModel:
    """Calibration's sums and those of recent answers, and the model that they give."""

    def __init__(self, parameters: Mapping[str, Floats], channels: int) -> None:
        """Raises InputError if the parameters are not those of `stored`."""
        size = columns(channels)
        shapes = {"rate": 1, "levels": channels, "count": 1, "products": size * (size + 1) // 2}
        if any(np.shape(parameters.get(name, ())) != (length,) for name, length in shapes.items()):
            raise damaged()
        self.rate, levels = float(parameters["rate"][0]), parameters["levels"]
        self.calibrated: Bools = levels > 0
        self.gains = 1 / np.where(self.calibrated, levels, 1)
        """They bring each channel to calibration's level."""
        self._lower, self._count = parameters["products"], float(parameters["count"][0])
        if not (_RATES[0] <= self.rate <= _RATES[1] and self._count >= 1 and self.calibrated.any()):
            raise damaged()
        self._sums = self._calibration()
        try:
            self.model = ResponseModel(self._sums, self.calibrated, self.rate)
        except np.linalg.LinAlgError:
            raise damaged() from None

    def use(self, channels: Bools) -> None:
        """Solve again for these channels. What was learnt without one cannot serve with it."""
        if (channels & ~self.model.used).any():
            self._sums = self._calibration()
        self.model = ResponseModel(self._sums, channels, self.rate)

    def learn(self, eeg: Floats, light: Floats) -> None:
        """Add the (PAST + count, channels) of an answer, with the columns of its light."""
        new = sums_of(eeg, light, self.model.used, self.model)
        faded = min(1.0, new.count / (_MEMORY_SECONDS * self.rate))
        new = new.plus(self._calibration(), faded)
        self._sums = new.plus(self._sums, 1 - faded)
        self.model = ResponseModel(self._sums, self.model.used, self.rate)

    def _calibration(self) -> Sums:
        size = columns(len(self.gains))
        lower, products = np.tri(size, dtype=bool), np.empty((size, size))
        products[lower] = products.T[lower] = self._lower
        return Sums(products, self._count)
