"""The stand-in that goes with each way in."""

from collections.abc import Sequence

from lumispell.activities.calibration.p300 import PACE_SECONDS
from lumispell.appliance.ways_in import paradigm_for
from lumispell.core.calibration import Calibration, Paradigm
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.annotations import paradigm_of
from lumispell.decoding.discriminant import require_unseen
from lumispell.decoding.imagery.trials import movements_of
from lumispell.decoding.p300.decoder import pace_of
from lumispell.lab.evaluation.p300 import split_for_replay
from lumispell.lab.users.flashes import RecordedFlashUser, SimulatedFlashUser
from lumispell.lab.users.flicker import RecordedFlickerUser, SimulatedFlickerUser
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.steering import RecordedImageryUser, SimulatedImageryUser, SwitchUser
from lumispell.storage.config import Config

_SIMULATED_RATE = 250.0


def simulated_person(config: Config, seed: int) -> SimulatedUser:
    channels, paradigm = len(config.headset.montage), paradigm_for(config.spelling)
    if paradigm is Paradigm.SSVEP:
        return SimulatedFlickerUser(channels, _SIMULATED_RATE, seed)
    if paradigm is Paradigm.P300:
        return SimulatedFlashUser(channels, _SIMULATED_RATE, PACE_SECONDS, seed)
    if config.spelling.decoder == "switch":
        return SwitchUser(seed)
    return SimulatedImageryUser(channels, _SIMULATED_RATE, seed)


def recorded_person(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """The recordings share one rate, and have the calibration's channels in its order."""
    if calibration.paradigm is Paradigm.SSVEP:
        return RecordedFlickerUser(recordings, calibration.frequencies, seed)
    for recording in recordings:
        require_unseen(calibration, recording)
    if calibration.paradigm is Paradigm.P300:
        return RecordedFlashUser(recordings, pace_of(calibration), seed)
    return RecordedImageryUser(recordings, movements_of(calibration), seed)


def held_apart(recording: Recording) -> tuple[Recording, Recording]:
    """A part to calibrate on and a part to play, which share no trial."""
    if paradigm_of(recording) is not Paradigm.P300:
        raise InputError(
            "a --recording is the same as the --calibration, and only P300 flashes can be split; "
            "give another run"
        )
    return split_for_replay(recording)
