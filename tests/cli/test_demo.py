import os
import subprocess

import pytest

from tests.support.commands import LUMISPELL, refusal_of, result_of

pytestmark = pytest.mark.slow


def test_the_headless_demo_returns_its_text():
    result = result_of("demo", "--headless", "--text", "please get me a blanket")
    assert (result["text"], result["source"]) == ("please get me a blanket", "simulation")
    assert 10 < result["cpm"] < 45
    assert result["reading"] == 0.5


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (["--language", "de", "--text", "Grüße", "--seed", 1], "grüße"),
        (["--text", "bed 4?", "--seed", 2], "bed 4?"),
        (["--speller", "classic", "--decoder", "psda", "--text", "Hi!"], "hi"),
        (["--speller", "menu", "--decoder", "cca", "--text", "hi"], "hi"),
        (["--speller", "grid", "--decoder", "fbcca", "--text", "hi"], "hi"),
    ],
)
def test_other_languages_symbols_spellers_and_decoders(words, text):
    result = result_of("demo", "--headless", *words)
    assert result["text"] == text
    assert result["cpm"] > 0


def test_with_no_screen_it_runs_in_the_terminal_and_says_that_it_is_simulated():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    words = [*LUMISPELL, "demo", "--text", "hi", "--json"]
    done = subprocess.run(words, env=environment, capture_output=True, text=True, check=True)
    assert '"text": "hi"' in done.stdout
    assert "Simulated" in done.stderr
    assert "error" not in done.stderr


@pytest.mark.parametrize("text", ["", "a" * 201, "привет"])
def test_text_that_cannot_be_written_is_refused(text):
    assert "--text" in refusal_of("demo", "--headless", "--text", text)
