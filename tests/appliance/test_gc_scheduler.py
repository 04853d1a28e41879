import gc

from lumispell.appliance.gc_scheduler import GcScheduler
from lumispell.core.scene import Light, Scene, State
from lumispell.core.tick import Tick


def test_it_collects_now_and_then_and_never_while_a_question_is_under_way():
    sweeper, dark = GcScheduler(), Scene(State.SPELLING)

    def collections(now, scene):
        before = gc.get_stats()[2]["collections"]
        sweeper.present(Tick(now), scene, ())
        return gc.get_stats()[2]["collections"] - before

    assert collections(0, Scene(State.SPELLING, lights=(Light(7),))) == 0
    assert collections(1, Scene(State.SPELLING, listening=1)) == 0
    assert [collections(now, dark) for now in (2, 3, 200)] == [1, 0, 1]
