"""The appliance with a simulated user where the headset would be."""

from collections.abc import Callable, Sequence

from lumispell.appliance.fit_worker import fit_here
from lumispell.appliance.loop import Loop
from lumispell.appliance.resolved_config import resolve_config
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.clock import Clock, VirtualClock
from lumispell.core.events import Confirmed, Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.storage.config import Config
from lumispell.storage.people import Store


class Harness(LoopPart):
    """Runs the whole appliance around a simulated user, for the demo and for tests."""

    def __init__(
        self,
        config: Config,
        person: SimulatedUser,
        clock: Clock | None = None,
        store: Store | None = None,
    ) -> None:
        self.person = person
        self.confirmed: list[Confirmed] = []
        self.steward = SessionManager(resolve_config(config), store or Store(None), fit_here)
        self.session = self.steward.session
        self.loop = Loop(clock or VirtualClock(), self.session, [person, self.steward, self])

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self.confirmed += [event for event in events if isinstance(event, Confirmed)]

    def run_until(self, done: Callable[[], object], seconds: float = float("inf")) -> bool:
        """Turn the loop, and say whether `done` came true before time ran out or someone quit."""
        deadline = self.loop.clock.now() + seconds
        while not done():
            if self.session.finished or self.loop.clock.now() >= deadline:
                return False
            self.loop.turn()
        return True

    def calibrate(self) -> None:
        """With no lights to see, the warning is taken as read."""
        self.session.warning_acknowledged = True
        self.steward.calibrate()
        self.run_until(lambda: self.session.task is None)
