import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.devices.leds.wiring import WiringCheck
from tests.support.kit import Builder
from tests.support.simavr import LEDS

pytestmark = pytest.mark.slow


def failures(kit, builder):
    checks = WiringCheck(kit.driver, kit.box, 3, builder.follow).run()
    kit.box.sleep(0.1)
    assert not any(map(kit.box.is_on, (*LEDS, "relay")))
    return [check.name for check in checks if check.remedy]


def test_a_new_box_is_released_and_passes_with_no_flicker(kit):
    kit.hold("stop", 0.1)
    assert failures(kit, Builder(kit.box)) == []
    rises = [kit.box.edges(led)[::2] for led in LEDS]
    assert [len(times) for times in rises] == [1] * 6
    assert np.diff([times[0] for times in rises]) == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize(
    ("broken", "failed"), [("select", ["select"]), ("stop", ["stop"]), ("ok", ["ok", "release"])]
)
def test_a_dead_button_is_named_and_leaves_nothing_ringing(kit, broken, failed):
    assert failures(kit, Builder(kit.box, broken)) == failed
    assert len(kit.box.edges("relay")) == 2


def test_a_stop_button_of_the_wrong_kind_is_found_at_once(kit):
    kit.box.set_input("stop", True)
    kit.run(0.3)
    assert failures(kit, Builder(kit.box, "stop")) == ["release"]


def test_a_box_that_goes_is_not_blamed_on_a_button(kit):
    with pytest.raises(InputError, match="not plugged in"):
        WiringCheck(kit.driver, kit.box, 3, lambda _: kit.box.unplug()).run()
