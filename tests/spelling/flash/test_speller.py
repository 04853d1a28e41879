import numpy as np
import pytest

from lumispell.core.question import Meaning, target_for
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END
from lumispell.language.packaged import packaged_model
from lumispell.spelling.flash.matrix import MatrixSpeller
from lumispell.spelling.flash.speller import MOST_FLASHING, FlashSetSpeller
from lumispell.spelling.hexagons import HexSpeller
from lumispell.spelling.labels import written_symbols
from lumispell.spelling.user_model import plain_answer

SPELLERS = {
    "flash-dp": lambda model: FlashSetSpeller(model, lambda count: 1.8 + 0.5 * max(count, 4)),
    "flash-rc": lambda model: MatrixSpeller(model.alphabet, by_lines=True),
    "flash-sc": lambda model: MatrixSpeller(model.alphabet, by_lines=False),
    "hex": lambda model: HexSpeller(model, 0.1),
}


def write(speller, wanted, slips=0.0):
    """Gives the questions that it took."""
    random, asked = np.random.default_rng(0), []
    while not speller.text.startswith(wanted):
        assert len(asked) < 40 * len(wanted), speller.text
        question = speller.question()
        asked.append(question)
        target = target_for(question, speller.text, wanted)
        if random.random() < slips:
            target = int(random.choice(np.flatnonzero(question.prior)))
        speller.observe(plain_answer(target, len(question.options)))
        if speller.text.endswith(END) and speller.text != wanted:
            speller.restart(speller.text[:-1])
    return asked


@pytest.mark.parametrize("name", SPELLERS)
@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_every_symbol_can_be_written_from_sound_questions(name, language):
    model = packaged_model(language)
    for question in write(SPELLERS[name](model), written_symbols(model.alphabet) + END):
        assert question.prior.sum() == pytest.approx(1)
        assert [bool(option.label) for option in question.options] == list(question.prior > 0)
        cells = [option.cell for option in question.options if option.cell]
        assert len(set(cells)) == len(cells)


@pytest.mark.parametrize("name", SPELLERS)
def test_slips_are_mended_and_a_draft_in_another_alphabet_can_be_deleted(name):
    speller = SPELLERS[name](packaged_model())
    speller.restart("grüß")
    write(speller, "good morning, it is 7" + END, slips=0.12)
    assert speller.text == "good morning, it is 7" + END


def test_sets_are_small_keep_each_letter_in_its_place_and_offer_words():
    asked = write(SPELLERS["flash-dp"](packaged_model()), "could you open the window" + END)
    options = [option for question in asked for option in question.options]
    assert len(asked) < 25
    assert len(options) / len(asked) < MOST_FLASHING / 2
    assert all(question.options[-1].meaning is Meaning.OTHER for question in asked)
    assert "YOU␣" in {option.label for option in options}
    for option in options:
        if len(option.label) == 1 and option.label.isalpha():
            row, column = option.cell
            assert asked[0].board.rows[row][column] == option.label


def test_a_symbol_that_was_passed_over_by_mistake_comes_round_again():
    speller = SPELLERS["flash-dp"](packaged_model())
    first = speller.question()
    speller.observe(plain_answer(len(first.options) - 1, len(first.options)))
    wanted = first.options[0].continuations[0][0]
    second = speller.question()
    assert second.options[target_for(second, "", wanted)].meaning is Meaning.OTHER
    assert len(write(speller, wanted)) < 8


def test_a_doubtful_answer_types_nothing_and_is_not_thrown_away():
    speller, priors = SPELLERS["flash-dp"](packaged_model()), []
    while not speller.text:
        question = speller.question()
        target = target_for(question, "", "i")
        priors.append(question.prior[target])
        speller.observe(Evidence(0.4 * np.eye(len(question.options))[target], 0.0, target))
    assert speller.text[0] == "i"
    assert len(priors) > 1
    assert priors == sorted(priors)


def test_the_published_matrix_flashes_eleven_lines_that_cross_once_at_each_symbol():
    question = SPELLERS["flash-rc"](packaged_model()).question()
    assert sorted(map(len, question.groups)) == [5] * 6 + [6] * 5
    lines = {tuple(target in group for group in question.groups) for target in range(30)}
    assert len(lines) == 30
    assert {sum(lit) for lit in lines} == {2}
