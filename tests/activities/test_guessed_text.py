import pytest

from lumispell.core.scene import State
from lumispell.core.tick import Command
from lumispell.lab.users.goal import Goal
from tests.support.patient import BRISK, Patient


@pytest.mark.slow
def test_a_guess_stays_marked_while_the_speller_is_paused():
    patient = Patient(BRISK)
    patient.pursue(Goal("could you open the window"), lambda: patient.loop.scene.guessed)
    guessed = patient.loop.scene.guessed
    patient.carer.pending.append(Command("pause"))
    assert patient.run_until(lambda: patient.loop.scene.state is State.PAUSED, 1)
    assert patient.loop.scene.guessed == patient.session.guessed == guessed
