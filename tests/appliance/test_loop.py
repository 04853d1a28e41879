import pytest

from lumispell.appliance.autosaver import Autosaver
from lumispell.appliance.loop import Loop
from lumispell.core.clock import VirtualClock
from lumispell.core.events import Confirmed, Say
from lumispell.core.scene import Scene, State
from lumispell.devices.speech import Speech
from lumispell.storage.people import Store


class Confirming:
    finished = False

    def step(self, tick, events):
        events += [Confirmed("hello"), Say("hello")]
        return Scene(State.MENU)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_message_is_on_the_disk_before_it_is_spoken_whatever_the_order(tmp_path, order):
    on_disk = []

    class Listening(Speech):
        def present(self, tick, scene, events):
            on_disk.extend(
                entry.text for entry in Store(tmp_path).person.transcript.page(0).entries
            )

    parts = [Listening("en"), Autosaver(Store(tmp_path))]
    Loop(VirtualClock(), Confirming(), [parts[at] for at in order]).turn()
    assert on_disk == ["hello"]
