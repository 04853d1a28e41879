"""Boards other than the Cyton, through BrainFlow's real drivers."""

import os
import pty
import socket
import subprocess
import sys
import threading
import time
import tty
from contextlib import contextmanager, suppress

import numpy as np
import pytest

from lumispell.devices.headsets import brainflow_driver
from lumispell.devices.headsets.boards import board_for
from lumispell.devices.headsets.brainflow_driver import NEEDS_SETTING, NO_NETWORK, NO_PORT
from lumispell.devices.headsets.driver import HeadsetError
from lumispell.devices.headsets.ports import UNPLUGGED
from lumispell.storage.config import HeadsetSettings
from tests.support.headsets import listening
from tests.support.live import Daemon


@contextmanager
def freeeeg32(link):
    """It streams unasked at 512 Hz. Input n reads 1000 n counts."""
    master, slave = pty.openpty()
    tty.setraw(slave)
    os.set_blocking(master, False)
    link.symlink_to(os.ttyname(slave))
    readings = b"".join((1000 * number).to_bytes(3) for number in range(1, 33))
    leaving = threading.Event()

    def stream():
        began, sent = time.monotonic(), 0
        while not leaving.wait(0.02):
            due = int(512 * (time.monotonic() - began))
            with suppress(BlockingIOError):
                os.write(master, (b"\xa0\0" + readings + b"\xc0") * (due - sent))
            sent = due

    thread = threading.Thread(target=stream)
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join()
        link.unlink()
        os.close(master)
        os.close(slave)


def test_another_serial_board_is_read_lost_and_found_again(tmp_path):
    link = tmp_path / "port"
    with listening(link, board="freeeeg32", channels=("A", "", "", "D")) as listener:
        for _ in range(2):
            listener.until_problem(UNPLUGGED)
            with freeeeg32(link):
                listener.until_problem("")
                first, fourth = np.nanmedian(listener.take(100), axis=1)
        assert fourth == pytest.approx(4 * first) and first > 0
        assert listener.heard[-1].rate == pytest.approx(512, rel=0.051)


def test_a_port_that_is_not_set_or_does_not_open_is_named(tmp_path):
    for port, problem in (("auto", NEEDS_SETTING), (tmp_path, NO_PORT), ("x" * 5000, UNPLUGGED)):
        with listening(port, board="freeeeg32") as listener:
            listener.until_problem(problem)


@pytest.mark.parametrize("name", ["cyton-wifi", "crown"])
def test_a_network_board_under_the_services_ban_is_told_why(name, monkeypatch):
    def forbidden(*_):
        raise OSError(97, "Address family not supported by protocol")

    board = board_for(HeadsetSettings(board=name))
    monkeypatch.setattr(socket, "socket", forbidden)
    monkeypatch.setattr(brainflow_driver, "_Shim", None)  # so that nothing can be dialled
    with pytest.raises(HeadsetError, match=NO_NETWORK):
        brainflow_driver.BrainFlowBoard(board, "", "127.0.0.1")


@pytest.mark.slow
def test_the_daemon_asks_questions_with_the_synthetic_board(tmp_path):
    with Daemon(tmp_path, headset={"board": "synthetic", "port": "auto"}) as daemon:
        daemon.ask("acknowledge-warning")
        status = daemon.wait_for(lambda status: status["quality"] and any(status["lights"]))
        assert status["devices"]["headset"]["board"] == "synthetic"
        assert daemon.stop() == 0


def test_brainflow_loads_without_pkg_resources():
    program = """
import sys
sys.modules["pkg_resources"] = None
from lumispell.devices.headsets.brainflow_loader import brainflow_fault
sys.exit(brainflow_fault() or None)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
