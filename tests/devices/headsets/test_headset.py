"""Both drivers against the emulated Cyton, in real time."""

import time
from contextlib import closing

import numpy as np
import pytest
from brainflow.board_shim import BoardShim

from lumispell.devices.headsets.boards import board_for
from lumispell.devices.headsets.brainflow_driver import parameters_for
from lumispell.devices.headsets.cyton_port import (
    IN_USE,
    NO_DAISY,
    OLD_FIRMWARE,
    SWITCHED_OFF,
    CytonPort,
)
from lumispell.devices.headsets.direct_driver import DirectCyton
from lumispell.devices.headsets.driver import HeadsetError
from lumispell.devices.headsets.headset import WEAK_LINK
from lumispell.devices.headsets.ports import UNPLUGGED
from lumispell.devices.headsets.reader_thread import SILENT
from lumispell.storage.config import HeadsetSettings
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.headsets import SIXTEEN, Playback, listening

pytestmark = pytest.mark.slow


def first_hundred(read):
    eeg, deadline = read(), time.monotonic() + 60
    while eeg.shape[1] < 100 and time.monotonic() < deadline:
        time.sleep(0.02)
        eeg = np.hstack([eeg, read()])
    return eeg[:, :100]


@pytest.mark.parametrize("name", ["cyton", "cyton-daisy"])
def test_the_direct_driver_gives_brainflows_microvolts_from_the_same_bytes(name, tmp_path):
    board, link = board_for(HeadsetSettings(board=name)), tmp_path / "cyton"

    def cyton():
        playback = Playback()
        playback.eeg[:, :50] = np.random.default_rng(1).uniform(-200_000, 200_000, (16, 50))
        return EmulatedCyton(playback, link, daisy=board.has_daisy)

    with cyton():
        shim = BoardShim(board.number, parameters_for(board, str(link), ""))
        shim.prepare_session()
        shim.start_stream(5000)
        theirs = first_hundred(lambda: shim.get_board_data()[shim.get_eeg_channels(board.number)])
        shim.release_session()
    with cyton(), closing(DirectCyton(str(link), board.has_daisy, sync=False)) as direct:
        ours = first_hundred(lambda: direct.read().eeg)
    assert ours.shape == (board.inputs, 100)
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


@pytest.mark.parametrize("driver", ["brainflow", "direct"])
@pytest.mark.parametrize("board", ["cyton", "cyton-daisy"])
def test_a_lossy_board_that_was_left_streaming_gives_true_samples(driver, board, tmp_path, capfd):
    """A Daisy is fitted in both cases, so a plain Cyton must switch it off."""
    playback, channels = Playback(), SIXTEEN if board == "cyton-daisy" else SIXTEEN[:8]
    cyton = EmulatedCyton(
        playback, tmp_path / "cyton", daisy=True, streaming=True, sync=lambda t: t % 0.5 < 0.25
    )
    cyton.drop = 0.05
    settings = {"board": board, "driver": driver, "channels": channels, "sync": True}
    with cyton, listening(cyton.link, **settings) as listener:
        eeg = listener.take(200)
        status = listener.headset.status()
    # If two packets in a row are lost, BrainFlow joins halves that are a sample apart, unseen.
    exact = 0.97 if (driver, board) == ("brainflow", "cyton-daisy") else 1
    assert np.mean(playback.mismatch(eeg) < 0.02) >= exact
    assert playback.mismatch(eeg).max() < 300
    assert np.nanstd(eeg[0] - np.arange(eeg.shape[1])) < 0.3
    assert 0 < np.isnan(eeg[0]).sum() <= status["lost_samples"] < 80
    assert listener.heard[0].first == 0
    assert 0.3 < np.hstack([samples.sync for samples in listener.heard]).mean() < 0.7
    assert status["driver"] == driver
    assert capfd.readouterr() == ("", "")


@pytest.mark.usefixtures("foreign_brainflow")
def test_it_waits_says_what_to_check_and_recovers_without_brainflow(tmp_path):
    playback = Playback()
    cyton = EmulatedCyton(playback, tmp_path / "cyton")
    cyton.switch_off()
    with listening(cyton.link, channels=("A", "", "B")) as listener:
        assert listener.headset.problem
        listener.until_problem(UNPLUGGED)
        with cyton:
            listener.until_problem(SWITCHED_OFF)
            cyton.switch_on()
            listener.until_problem("")
            eeg = listener.take(20)
            assert eeg[1] == pytest.approx(playback.eeg[2, eeg[0].round().astype(int)], abs=0.02)
            cyton.drop = 0.6
            listener.until_problem(WEAK_LINK)
            cyton.drop, cyton.garbage = 0.0, True
            listener.until_problem(SILENT)
            cyton.garbage = False
            listener.until_problem("")
            assert np.nanmax(np.abs(listener.eeg[1] - playback.eeg[2].mean())) < 300
            cyton.unplug()
            listener.until_problem(UNPLUGGED)
            listener.heard = []
            cyton.plug()
            listener.until(lambda: listener.heard)
            assert listener.heard[0].first == 0
            assert listener.headset.status()["driver"] == "direct"


def test_a_missing_daisy_and_a_busy_port_are_named(tmp_path):
    with EmulatedCyton(Playback(), tmp_path / "cyton") as cyton:
        holder = CytonPort(str(cyton.link))
        with listening(cyton.link, board="cyton-daisy") as listener:
            listener.until_problem(IN_USE)
            assert cyton.commands == []
            holder.close()
            listener.until_problem(NO_DAISY)


def test_old_firmware_is_sent_no_mode_and_gives_no_false_sync_line(tmp_path):
    with EmulatedCyton(Playback(), tmp_path / "cyton") as cyton:
        cyton.firmware = "2.0.1"
        with pytest.raises(HeadsetError, match=OLD_FIRMWARE):
            DirectCyton(str(cyton.link), daisy=False, sync=True)
        with closing(DirectCyton(str(cyton.link), daisy=False, sync=False)) as direct:
            assert first_hundred(lambda: direct.read().eeg).shape == (8, 100)
    assert not any(command.startswith("/") for command in cyton.commands)


def test_brainflows_synthetic_board():
    with listening(board="synthetic") as listener:
        eeg = listener.take(50)
        assert len(eeg) == 8
        assert np.isfinite(eeg).all()
        assert listener.heard[-1].end < time.monotonic() + 0.1
