import pytest

from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.menu import BACK_TARGET, DELETE_TARGET, MenuSpeller, menu_tree
from lumispell.spelling.user_model import plain_answer


def after(*targets, language="en"):
    speller = MenuSpeller(alphabet_for(language))
    for target in targets:
        speller.observe(plain_answer(target, 5))
    return speller


def labels(speller):
    return [option.label for option in speller.question().options]


def paths(branches, path=()):
    for target, branch in enumerate(branches):
        if branch.children:
            yield from paths(branch.children, (*path, target))
        else:
            yield branch.option.continuations[0], (*path, target)


def test_the_first_question():
    assert labels(after()) == ["A–I", "J–R", "S–Z ␣", "⌫", ".,?!' 0–9"]


@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_the_tree_on_the_card_is_the_one_that_writes(language):
    ways = dict(paths(menu_tree(alphabet_for(language))))
    assert {len(ways[symbol]) for symbol in "abcdefghijklmnopqrstuvwxyz "} == {3}
    for symbol, path in ways.items():
        assert after(*path, language=language).text == symbol.strip("\b")


def test_back_goes_up_one_level_and_delete_works_at_any():
    assert labels(after(1, 2, BACK_TARGET)) == ["J–L", "M–O", "P–R", "⌫", "BACK"]
    assert after(0, 0, 0, 0, 0, 1, 2, DELETE_TARGET).text == "a"
