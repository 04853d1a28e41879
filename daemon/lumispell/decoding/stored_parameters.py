"""Takes a decoder's fitted values out of a calibration that may have been damaged."""

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError


def damaged() -> InputError:
    return InputError("the calibration's values do not fit its decoder; calibrate again")


def parameter(calibration: Calibration, name: str, *shape: int) -> Floats:
    values = calibration.parameters.get(name)
    if values is None or values.shape != shape or not calibration.frequencies:
        raise damaged()
    return values
