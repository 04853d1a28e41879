import platform

import pytest
from brainflow.board_shim import BoardShim

from lumispell.core.errors import InputError
from lumispell.devices.headsets.boards import BoardSpec, board_for
from lumispell.devices.headsets.brainflow_driver import parameters_for
from lumispell.devices.headsets.brainflow_loader import BUILD_INSTRUCTIONS
from lumispell.devices.headsets.driver import HeadsetError
from lumispell.storage.config import HeadsetSettings
from tests.support.headsets import SIXTEEN


@pytest.mark.parametrize("written", ["cyton-daisy", "Cyton + Daisy", "CYTON_DAISY_BOARD", "2"])
def test_a_board_goes_by_any_of_its_names(written):
    assert board_for(HeadsetSettings(board=written)).name == "cyton-daisy"


@pytest.mark.parametrize("name", ["cyton", "cyton-daisy", "ganglion", "muse-2", "-1"])
def test_boards_agree_with_brainflow(name):
    board = board_for(HeadsetSettings(board=name, channels=("Oz",)))
    assert board.rate == BoardShim.get_sampling_rate(board.number)
    assert board.inputs == len(BoardShim.get_eeg_channels(board.number))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"board": "cython"}, "did you mean 'cyton'"),
        ({"board": "streaming"}, "'headset.board' cannot be"),
        ({"board": "emotibit"}, "no EEG inputs"),
        ({"channels": SIXTEEN}, "needs 16 inputs"),
        ({"channels": ("",) * 8 + ("Oz",)}, "needs 9 inputs"),
        ({"board": "ganglion"}, "the ganglion has 4"),
        ({"board": "synthetic", "sync": True}, "D12"),
        ({"board": "synthetic", "driver": "direct"}, "Cyton only"),
    ],
)
def test_what_can_never_work_is_refused_at_once(settings, words):
    with pytest.raises(InputError, match=words):
        board_for(HeadsetSettings(**settings))


@pytest.mark.usefixtures("foreign_brainflow")
@pytest.mark.parametrize("settings", [{"board": "ganglion"}, {"driver": "brainflow"}])
def test_on_arm_the_cause_and_the_instructions_are_named(settings, monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    with pytest.raises(InputError, match=f"x86-64.*aarch64.*{BUILD_INSTRUCTIONS}"):
        board_for(HeadsetSettings(**settings))


@pytest.mark.parametrize(
    ("address", "wanted"),
    [
        ("00-11-22-aa-bb-cc", {"mac_address": "00:11:22:AA:BB:CC"}),
        ("192.0.2.1:6677", {"ip_address": "192.0.2.1", "ip_port": 6677}),
        ("192.0.2.1", {"ip_address": "192.0.2.1"}),
        ("UN-2021.05.51", {"serial_number": "UN-2021.05.51"}),
    ],
)
def test_an_address_goes_where_brainflow_wants_it(address, wanted):
    board = BoardSpec("any", 7, 250, 4)
    assert vars(parameters_for(board, "", address)) == vars(parameters_for(board, "", "")) | wanted


@pytest.mark.parametrize("name", ["unicorn", "crown"])
@pytest.mark.parametrize("address", ["00:11:22:AA:BB:CC", "192.0.2.1"])
def test_a_board_that_would_ignore_an_address_asks_for_its_serial_number(name, address):
    board = board_for(HeadsetSettings(board=name))
    with pytest.raises(HeadsetError, match="serial number"):
        parameters_for(board, "", address)
    assert parameters_for(board, "", "UN-1").serial_number == "UN-1"
