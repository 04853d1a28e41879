"""What holds for every speller."""

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.alphabet import alphabet_for
from lumispell.language.packaged import packaged_model
from lumispell.language.training import train
from lumispell.spelling.labels import written_symbols
from lumispell.spelling.registry import TARGETS, make_speller
from tests.support.spelling import even_user, write


@pytest.mark.parametrize("language", ["en", "de", "es"])
@pytest.mark.parametrize("name", TARGETS)
@pytest.mark.slow
def test_every_symbol_of_the_alphabet_can_be_written_despite_slips(name, language):
    model, user = packaged_model(language), even_user(5, 0.95)
    wanted = written_symbols(model.alphabet)
    for exchange in write(
        make_speller(name, model, user), ModelledUser(user), wanted, 40 * len(wanted)
    ):
        options, prior = exchange.question.options, exchange.question.prior
        labels = [option.label for option in options if option.label]
        claimed = [each for option in options for each in option.continuations]
        assert len(options) == 5
        assert len(set(labels)) == len(labels)
        assert len(set(claimed)) == len(claimed)
        assert prior.sum() == pytest.approx(1)
        assert np.array_equal(prior > 0, [bool(option.label) for option in options])


@pytest.mark.parametrize("letters", ["zé", "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"])
@pytest.mark.parametrize("name", TARGETS)
def test_a_home_made_alphabet_works(name, letters):
    model, user = train([letters, letters[::-1]], alphabet_for("xx", letters)), even_user(5)
    wanted = f"{letters[-1]} {letters[0]}7"
    assert write(make_speller(name, model, user), ModelledUser(user), wanted, 200)


@pytest.mark.parametrize("name", TARGETS)
def test_a_draft_from_another_alphabet_is_kept_and_can_be_deleted(name):
    user = even_user(5)
    speller = make_speller(name, packaged_model(), user)
    speller.restart("Schön 日本")
    assert speller.question() is speller.question()
    assert speller.text == "Schön 日本"
    write(speller, ModelledUser(user), "no", 120)


@pytest.mark.parametrize("targets", [2, 3, 4, 8])
def test_classic_runs_with_other_numbers_of_targets(targets):
    user = even_user(targets, 0.95)
    assert write(make_speller("classic", packaged_model(), user), ModelledUser(user), "a quiz", 240)


def test_a_long_pause_for_reading_makes_a_slow_target_worth_using():
    user = even_user(3, seconds=1.0)
    user.seconds[0] = 3
    hurried, paused = (
        make_speller("adaptive", packaged_model(), user, pause).question() for pause in (0, 30)
    )
    assert paused.prior[0] > 1.5 * hurried.prior[0]


@pytest.mark.parametrize(
    ("name", "targets", "cause"),
    [
        ("menu", 4, "needs five targets, and there are 4"),
        ("grid", 6, "needs five targets"),
        ("adaptive", 9, "2 to 8 targets"),
        ("clasic", 5, "did you mean 'classic'"),
    ],
)
def test_a_speller_that_cannot_work_is_refused(name, targets, cause):
    with pytest.raises(InputError, match=cause):
        make_speller(name, packaged_model(), even_user(targets))
