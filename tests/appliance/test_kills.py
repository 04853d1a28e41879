import pytest

from tests.support.kills import kill_repeatedly


@pytest.mark.slow
def test_no_spoken_message_is_lost_to_a_kill_and_it_always_starts(tmp_path):
    spoken, lost = kill_repeatedly(tmp_path, kills=5)
    assert spoken >= 5
    assert lost == 0
