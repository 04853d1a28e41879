from lumispell.core.symbols import MENU
from lumispell.devices.longest_match import exceptions_to
from tests.support.scenes import spelling


def test_a_word_overrules_only_the_run_that_holds_its_first_letter():
    question = spelling("f", "t", "the", MENU).question
    assert [exceptions_to(option, question) for option in question.options] == [[], ["the"], [], []]
