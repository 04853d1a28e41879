import pytest

from lumispell.appliance.page.pairing import Pairing
from lumispell.core.errors import InputError
from tests.support.control import Controlled


@pytest.mark.parametrize(
    ("language", "word"), [("en", "Scan"), ("de", "Scannen"), ("es", "Escanee")]
)
def test_the_pairing_screen_says_what_to_do_and_gives_the_address(tmp_path, language, word):
    speller = Controlled(tmp_path, {"spelling.language": language})
    Pairing(lambda notice: speller.ask("pairing", notice)).offer("http://speller.test:8737")
    notice = speller.handlers.for_session[-1].value
    assert notice.caption.startswith(word) and " http://speller.test:8737 " in notice.caption
    assert notice.code and len([mark for mark in notice.prompt if mark.isdigit()]) == 8
    assert notice.prompt.startswith("Pairing") == (language == "en")


def test_a_question_is_tidied_and_can_be_taken_back(tmp_path):
    speller = Controlled(tmp_path)
    speller.ask("ask", {"text": " Tea\nor coffee? ", "answers": ["Tea", " ", "Coffee", "Tea"]})
    speller.ask("ask")
    asked, withdrawn = (command.value for command in speller.handlers.for_session)
    assert (asked.text, asked.answers, withdrawn) == ("Tea or coffee?", ("Tea", "Coffee"), None)


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (" ", []),
        ("x" * 201, []),
        ("a", ["one"]),
        ("a", list("1234567")),
        ("a", ["b", "c" * 41]),
        (1, []),
    ],
)
def test_a_question_that_could_not_be_put_is_refused(tmp_path, text, answers):
    speller = Controlled(tmp_path)
    with pytest.raises(InputError):
        speller.ask("ask", {"text": text, "answers": answers})
    assert not speller.handlers.for_session
