import numpy as np
import pytest

from lumispell.activities.asking.control_signals import SwitchSignal
from lumispell.activities.asking.steering import ArrowSpeeds, SteeringAsker
from lumispell.activities.bedside.menus import Menus, action
from lumispell.activities.translations import Translations
from lumispell.core.question import Arrangement, Option, Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Switch, Tick

SIX = Question(tuple(map(Option, "abcdef")), np.full(6, 1 / 6), Arrangement.HEXAGONS, heading=2)
CONFIRMATION = Menus(6, Translations()).question({0: action("no", "No"), 5: action("yes", "Yes")})


class SetHelm:
    caution = 3.0
    level = 0.0

    def feed(self, tick):
        pass

    def drive(self, now):
        return self.level

    def selected(self):
        pass


class Wheel:
    """One second to a hexagon."""

    def __init__(self, helm, question=SIX, careful=False, grow_seconds=1.0):
        self.helm, self.now = helm, 0.0
        self.asker = SteeringAsker(helm, ArrowSpeeds(6.0, grow_seconds), 0.9, "How to steer")
        self.asker.ask(question, 0.0, careful)

    @property
    def arrow(self):
        return self.asker.stimulate(Scene(State.SPELLING)).arrow

    def run(self, seconds, level=None, switches=()):
        if level is not None:
            self.helm.level = level
        for _ in range(round(seconds / 0.05)):
            self.now += 0.05
            self.asker.feed(Tick(self.now, switches=tuple(map(Switch, switches))))
            switches = ()
            if evidence := self.asker.answer(self.now):
                return evidence.answer
        return None


def test_one_state_turns_the_other_grows_and_between_them_it_shrinks():
    wheel = Wheel(SetHelm())
    start = wheel.arrow.angle
    wheel.run(2, -1)
    assert wheel.arrow.angle - start == pytest.approx(2 / 6)
    wheel.run(1.2, 0.5)
    assert wheel.arrow.length == pytest.approx(0.6)
    wheel.run(0.4, 0)
    assert (wheel.arrow.angle - start, wheel.arrow.length) == pytest.approx((2 / 6, 0.2))
    assert wheel.run(0.9, 1) == 4


def test_growth_is_not_carried_into_the_next_hexagon():
    wheel = Wheel(SetHelm(), grow_seconds=5)
    wheel.run(4.5, 1)
    wheel.run(1, -1)
    assert wheel.arrow.length == 0


def test_a_confirmation_is_set_apart_takes_longer_and_defeats_a_stuck_signal():
    wheel = Wheel(SetHelm(), CONFIRMATION, careful=True)
    assert wheel.run(60, 1) is None
    wheel.run(4.3, -1)
    assert wheel.run(2.5, 1) is None
    assert wheel.run(1, 1) == 5
    shown = wheel.asker.arrange(Scene(State.MENU, question=CONFIRMATION, chosen=5))
    assert [option.label for option in shown.question.options] == ["No", "", "", "Yes", "", ""]
    assert (shown.chosen, shown.arrow.angle, shown.prompt) == (3, 0.5, "How to steer")


def test_a_switch_selects_once_however_long_it_is_stuck():
    wheel = Wheel(SwitchSignal())
    assert wheel.run(2, switches=[True]) == 2
    wheel.asker.ask(SIX, wheel.now)
    assert wheel.run(60) is None


@pytest.mark.parametrize(("grow_seconds", "answer"), [(0.2, 2), (1.0, None)])
def test_a_tap_selects_only_where_growing_is_quick(grow_seconds, answer):
    assert Wheel(SwitchSignal(), grow_seconds=grow_seconds).run(9, switches=[True, False]) == answer


def test_a_release_that_was_missed_in_a_pause_selects_nothing():
    wheel = Wheel(SwitchSignal())
    wheel.run(0.3, switches=[True])
    wheel.now += 30
    wheel.asker.ask(SIX, wheel.now)
    assert wheel.run(9) is None
