"""What is known of the configured board before it is connected."""

from dataclasses import dataclass

from lumispell.core.errors import InputError, suggest
from lumispell.devices.headsets.brainflow_loader import brainflow_fault
from lumispell.devices.headsets.ports import BLED_DONGLE, CYTON_DONGLE
from lumispell.storage.config import HeadsetSettings

_NETWORK_BOARDS = ("galea", "notion", "crown", "biolistener")


@dataclass(frozen=True)
class PacketCounter:
    """A packet counter that comes round after `cycle` values, each of them on `samples` samples."""

    cycle: int
    samples: int = 1
    from_times: bool = False
    """It is worked out from the samples' times, and so can miss a loss."""


@dataclass(frozen=True)
class BoardSpec:
    """A kind of EEG board: its name and number in BrainFlow, its rate in Hz and its inputs."""

    name: str
    number: int
    rate: float
    inputs: int
    counter: PacketCounter | None = None
    dongle: tuple[int, int] | None = None

    @property
    def is_cyton(self) -> bool:
        return self.dongle == CYTON_DONGLE

    @property
    def is_lsl(self) -> bool:
        return self.name == _LSL.name

    @property
    def has_daisy(self) -> bool:
        return self.is_cyton and self.inputs == 16

    @property
    def uses_network(self) -> bool:
        return self.is_lsl or self.name.endswith("-wifi") or self.name.startswith(_NETWORK_BOARDS)


_CYTONS = (
    BoardSpec("cyton", 0, 250, 8, PacketCounter(256), CYTON_DONGLE),
    BoardSpec("cyton-daisy", 2, 125, 16, PacketCounter(128), CYTON_DONGLE),
)
_LSL = BoardSpec("lsl", -100, 250, 64, PacketCounter(1 << 62, from_times=True))
"""It has no number in BrainFlow, and each stream says its own rate and inputs."""
# The Ganglion's ids start from 0, 1, 100 or 101, by firmware, but always run through a hundred.
_COUNTERS = {
    "synthetic": PacketCounter(256),
    "ganglion": PacketCounter(100, 2),
    "ganglion-native": PacketCounter(100, 2),
}


def board_for(settings: HeadsetSettings) -> BoardSpec:
    """The board that the settings name, if it can do what they ask."""
    board = _board_named(settings.board)
    used = max(place for place, name in enumerate(settings.channels, 1) if name)
    if used > board.inputs:
        raise InputError(
            f"'headset.channels' needs {used} inputs, and the {board.name} has {board.inputs}; "
            "list the electrode on each of its inputs, or correct 'headset.board'"
        )
    if settings.sync and not board.is_cyton:
        raise InputError(f"'headset.sync' needs a Cyton's D12; set it to false for {board.name}")
    if settings.driver == "direct" and not board.is_cyton:
        raise InputError(f"'headset.driver' = 'direct' is for the Cyton only, not {board.name}")
    if board.is_lsl:
        from lumispell.devices.lsl.liblsl import HEADSET_SETTING, load_pylsl

        load_pylsl(HEADSET_SETTING)
    elif settings.driver == "brainflow" and brainflow_fault():
        raise InputError(f"'headset.driver' cannot be 'brainflow': {brainflow_fault()}")
    return board


def board_names() -> list[str]:
    """The Cytons, LSL, and then every other board that BrainFlow lists."""
    own = [board.name for board in (*_CYTONS, _LSL)]
    return own + sorted(set(_brainflow_numbers()) - set(own))


def _plain(name: str) -> str:
    words = name.lower().replace("_", " ").replace("+", " ").split()
    return "-".join(words).removesuffix("-board")


def _board_named(written: str) -> BoardSpec:
    wanted = _plain(written)
    if wanted == _LSL.name:
        return _LSL
    for board in _CYTONS:
        if wanted in (board.name, str(board.number)):
            return board
    numbers = _brainflow_numbers()
    name = next((name for name in numbers if wanted in (name, str(numbers[name]))), None)
    if name is None:
        known = board_names()
        raise InputError(
            f"'headset.board' cannot be {written!r:.40}; {suggest(wanted[:40], known)}"
        )
    if brainflow_fault():
        raise InputError(f"the {name} needs BrainFlow. {brainflow_fault()}")
    from brainflow.board_shim import BoardShim

    facts = BoardShim.get_board_descr(numbers[name])
    inputs = len(facts.get("eeg_channels", ()))
    if not inputs:
        raise InputError(f"'headset.board' is {name}, which has no EEG inputs; name an EEG board")
    dongle = BLED_DONGLE if name == "ganglion" or name.endswith("-bled") else None
    return BoardSpec(
        name, numbers[name], facts["sampling_rate"], inputs, _COUNTERS.get(name), dongle
    )


def _brainflow_numbers() -> dict[str, int]:
    """Every real board, and the synthetic one. The list is there even if the library is not."""
    try:
        from brainflow.board_shim import BoardIds
    except ImportError:
        return {}
    return {_plain(known.name): int(known) for known in BoardIds if known >= -1}
