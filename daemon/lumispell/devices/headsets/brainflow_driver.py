"""Boards read through BrainFlow, which must have loaded (see `brainflow_loader`)."""

import re
import socket
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
from brainflow.board_shim import BoardShim, BrainFlowError, BrainFlowInputParams
from brainflow.exit_codes import BrainFlowExitCodes

from lumispell.core.arrays import Floats
from lumispell.devices.headsets.boards import BoardSpec
from lumispell.devices.headsets.cyton_packets import DaisyPairs
from lumispell.devices.headsets.cyton_port import CytonPort
from lumispell.devices.headsets.driver import HeadsetError, Packets
from lumispell.devices.headsets.ports import UNPLUGGED

NO_ANSWER = "The headset does not answer. Check that it is switched on, charged and near by."
NEEDS_SETTING = "This headset needs its port or its address. Set it under [headset] in the config."
NO_PORT = "The headset's port cannot be opened. Check its cable, and that nothing else uses it."
NO_NETWORK = "This headset needs the network, which the service may not use. See docs/setup.md."
NEEDS_SERIAL_NUMBER = (
    "This headset is chosen by its serial number alone. Put that in 'headset.address'."
)
_CHOSEN_BY_SERIAL = ("unicorn", "crown", "notion")
_REMEDIES = {
    BrainFlowExitCodes.INVALID_ARGUMENTS_ERROR: NEEDS_SETTING,
    BrainFlowExitCodes.UNABLE_TO_OPEN_PORT_ERROR: NO_PORT,
}
_BUFFER_SECONDS = 8
"""Outlasts any stall of the reader. BrainFlow's default buffer takes 86 MB."""
_WIFI_SHIELD_PORT = 6987
"""Where this computer listens for a WiFi shield, if the address names no port."""


def parameters_for(board: BoardSpec, port: str, address: str) -> BrainFlowInputParams:
    parameters = BrainFlowInputParams()
    parameters.serial_port = port
    if re.fullmatch(r"([0-9A-Fa-f]{2}[:-]){5}[0-9A-Fa-f]{2}", address):
        # BrainFlow compares it as text with what BlueZ gives, which is in capitals.
        parameters.mac_address = address.replace("-", ":").upper()
    elif found := re.fullmatch(r"(.*):([0-9]{1,5})", address):
        parameters.ip_address, parameters.ip_port = found[1], int(found[2])
    elif re.fullmatch(r"[0-9]+(\.[0-9]+){3}", address):
        parameters.ip_address = address
    else:
        parameters.serial_number = address
    if address and not parameters.serial_number and board.name.startswith(_CHOSEN_BY_SERIAL):
        # BrainFlow would ignore the address, and take the first headset that it finds.
        raise HeadsetError(NEEDS_SERIAL_NUMBER)
    if board.name.endswith("-wifi") and not parameters.ip_port:
        parameters.ip_port = _WIFI_SHIELD_PORT
    return parameters


@contextmanager
def _while_answering() -> Iterator[None]:
    try:
        yield
    except BrainFlowError as error:
        raise HeadsetError(_REMEDIES.get(error.exit_code, NO_ANSWER)) from error


def _require_network() -> None:
    """The unit forbids it, and BrainFlow would report only that the board is not ready."""
    try:
        socket.socket(socket.AF_INET).close()
    except OSError as error:
        raise HeadsetError(NO_NETWORK) from error


class _Shim(BoardShim):  # type: ignore[misc]
    def __del__(self) -> None:
        """BrainFlow's own would release whichever session has the same port: the next one."""


class BrainFlowBoard:
    """The driver for any board that BrainFlow can read."""

    def __init__(
        self,
        board: BoardSpec,
        port: str,
        address: str,
        configure: Callable[[], None] = lambda: None,
    ) -> None:
        """`configure` runs between BrainFlow's reset of the board and the start of the stream."""
        self._port = port
        if board.uses_network:
            _require_network()
        facts = BoardShim.get_board_descr(board.number)
        self._eeg_rows = facts["eeg_channels"]
        self._counter_row = facts.get("package_num_channel", 0)
        # A Cyton's "other" rows are its packet's last byte and then D11, D12 and so on.
        self._sync_row = facts["other_channels"][2] if board.is_cyton else None
        self._shim = _Shim(board.number, parameters_for(board, port, address))
        with ExitStack() as undo, _while_answering():
            undo.callback(self.close)
            self._shim.prepare_session()
            configure()
            self._shim.start_stream(round(_BUFFER_SECONDS * board.rate))
            undo.pop_all()

    def read(self) -> Packets:
        # BrainFlow never reports a lost port, and spins on it until it is released.
        if self._port and not Path(self._port).exists():
            raise HeadsetError(UNPLUGGED)
        with _while_answering():
            rows: Floats = self._shim.get_board_data()
        sync = np.zeros(rows.shape[1]) if self._sync_row is None else rows[self._sync_row]
        return Packets(rows[self._counter_row].astype(np.int64), rows[self._eeg_rows], sync > 0)

    def close(self) -> None:
        with suppress(BrainFlowError):
            self._shim.release_session()


class BrainFlowCyton:
    """The driver for a Cyton through BrainFlow.

    Keeps the port open beside BrainFlow: to lock it, to ready the board, and to see it go.
    """

    def __init__(
        self, board: BoardSpec, port: str, sync: bool, unused: Collection[int] = ()
    ) -> None:
        self._pairs = DaisyPairs() if board.has_daisy else None
        self._port = CytonPort(port)
        with ExitStack() as undo:
            undo.callback(self._port.close)
            unwanted_daisy = self._port.reset(board.has_daisy, sync) and not board.has_daisy

            def configure() -> None:
                if unwanted_daisy:
                    self._port.hush("c")
                self._port.switch_off(unused)

            self._board = BrainFlowBoard(board, port, "", configure)
            undo.pop_all()

    def read(self) -> Packets:
        self._port.check()
        rows = self._board.read()
        return self._pairs.feed(unpaired(rows)) if self._pairs else rows

    def close(self) -> None:
        self._board.close()
        self._port.close()


def unpaired(rows: Packets) -> Packets:
    """The two packets of each row.

    After a lost packet, BrainFlow 5.24 repeats the Daisy's half with its counter, and that row is
    dropped. Its newer source pairs any two packets that follow one another, which can exchange the
    Cyton's inputs with the Daisy's for good. The first packet's counter shows when it has.
    """
    counters = np.stack((rows.counters, (rows.counters + 1) % 256), axis=1).ravel()
    eeg = np.stack((rows.eeg[8:], rows.eeg[:8]), axis=2).reshape(8, -1)
    return Packets(counters, eeg, np.repeat(rows.sync, 2))
