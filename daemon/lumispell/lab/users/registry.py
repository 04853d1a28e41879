"""Makes the simulated or recorded user that goes with a way in."""

from collections.abc import Sequence

from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.ways_in import entry_for, entry_of, load
from lumispell.decoding.annotations import paradigm_of
from lumispell.lab.users.reading import Reader
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.storage.config import Config


def simulated_person(config: Config, seed: int, reading: float = 0.0) -> SimulatedUser:
    """A user of the config's way in, with generated EEG, who takes `reading` seconds a label."""
    entry = entry_for(config.spelling.speller, config.spelling.decoder)
    user: SimulatedUser = load(entry.simulated_user)(config, seed)
    user.reader = Reader(reading, seed)
    return user


def recorded_person(
    calibration: Calibration, recordings: Sequence[Recording], seed: int, reading: float = 0.0
) -> SimulatedUser:
    """The recordings share one rate, and have the calibration's channels in its order."""
    make = load(entry_of(calibration.paradigm).recorded_user)
    user: SimulatedUser = make(calibration, recordings, seed)
    user.reader = Reader(reading, seed)
    return user


def held_apart(recording: Recording) -> tuple[Recording, Recording]:
    """A part to calibrate on and a part to play, which share no trial."""
    split = entry_of(paradigm_of(recording)).split
    if not split:
        raise InputError(
            "a --recording is the same as the --calibration, and only P300 flashes can be split; "
            "give another run"
        )
    parts: tuple[Recording, Recording] = load(split)(recording)
    return parts
