"""The Cyton and the Cyton + Daisy through pyserial alone, for where BrainFlow does not load."""

from collections.abc import Collection
from contextlib import ExitStack

from lumispell.devices.headsets.cyton_packets import DaisyPairs, PacketParser
from lumispell.devices.headsets.cyton_port import CytonPort
from lumispell.devices.headsets.driver import Packets


class DirectCyton:
    """The project's own driver for a Cyton, with or without a Daisy."""

    def __init__(self, port: str, daisy: bool, sync: bool, unused: Collection[int] = ()) -> None:
        self._parser = PacketParser()
        self._pairs = DaisyPairs() if daisy else None
        self.port = CytonPort(port)
        with ExitStack() as undo:
            undo.callback(self.port.close)
            if self.port.reset(daisy, sync) and not daisy:
                self.port.hush("c")
            # The default settings include the gain that the scale assumes.
            self.port.ask("d")
            self.port.switch_off(unused)
            self.port.send("b")
            undo.pop_all()

    def read(self) -> Packets:
        packets = self._parser.feed(self.port.read())
        return self._pairs.feed(packets) if self._pairs else packets

    def close(self) -> None:
        self.port.close()
