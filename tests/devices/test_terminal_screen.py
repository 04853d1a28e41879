import os
import pty
import re
import sys
import termios
from dataclasses import replace
from unicodedata import east_asian_width

import pytest
from hypothesis import HealthCheck, given, settings

from lumispell.core.events import Say
from lumispell.core.tick import Tick
from lumispell.devices.terminal_screen import TerminalScreen
from tests.support.scenes import ANY_TEXT, SCENES, lit

COLUMNS, ROWS = 50, 16


@pytest.fixture
def on_terminal(monkeypatch):
    """Gives what a terminal receives for each of some scenes."""

    def show(*scenes):
        near, far = pty.openpty()
        termios.tcsetwinsize(far, (ROWS, COLUMNS))
        with os.fdopen(far, "w") as terminal, os.fdopen(near, "rb", 0) as glass:
            monkeypatch.setattr(sys, "stderr", terminal)
            monkeypatch.setenv("TERM", "xterm")
            screen, outputs = TerminalScreen(), []
            for scene in scenes:
                screen.present(Tick(0.0), scene, ())
                os.write(far, b"\0")
                received = b""
                while not received.endswith(b"\0"):
                    received += glass.read(1 << 16)
                outputs.append(received[:-1].decode())
        return outputs

    return show


def visible(output):
    return re.sub(r"\x1b\[\d*[FKJ]", "", output).splitlines()


def test_every_scene_fits_the_terminal_and_is_drawn_over_the_last(on_terminal):
    above = 0
    for output in on_terminal(*SCENES.values()):
        assert output.startswith(f"\x1b[{above}F") or not above
        above = len(visible(output))
        assert 0 < above < ROWS
        assert max(map(len, visible(output))) < COLUMNS


def test_it_shows_the_text_its_guess_the_choice_and_the_row(on_terminal):
    chosen, picks = map(visible, on_terminal(SCENES["chosen"], SCENES["picks"]))
    assert {"  could you open the (w)_", "● [2] G–N"} <= set(chosen)
    keys = next(at for at, line in enumerate(chosen) if "ABC" in line)
    assert [chosen[keys + 1][chosen[keys].index(letter)] for letter in "FGOPW"] == [*"12345"]
    assert {"  [1] ⌫ delete", "  [3] “the”"} <= set(picks)
    assert any(line.endswith("until it comes to _") for line in picks)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(ANY_TEXT, ANY_TEXT)
def test_any_text_stays_within_the_terminal(on_terminal, text, label):
    (output,) = on_terminal(lit(label, "B", text=text, prompt=label, badge=text, guessed=2))
    assert 0 < len(visible(output)) < ROWS
    for line in visible(output):
        assert line.isprintable()
        assert len(line) + sum(east_asian_width(each) in "WF" for each in line) < COLUMNS


def test_flicker_is_never_drawn(on_terminal):
    assert on_terminal(SCENES["ranges"], replace(SCENES["ranges"], lights=()))[1] == ""


def test_escape_codes_in_a_text_do_not_reach_the_terminal(on_terminal):
    (output,) = on_terminal(replace(SCENES["call"], text="\x1b]0;a\x07", prompt="\x9b2J\x1bc"))
    assert all(line.isprintable() for line in visible(output))


def test_into_a_file_it_prints_each_change_once(capsys):
    screen = TerminalScreen()
    for scene in (SCENES["call"], SCENES["call"], replace(SCENES["call"], chosen=0)):
        screen.present(Tick(0.0), scene, ())
    screen.present(Tick(0.0), SCENES["call"], [Say("Yes\x1b"), Say("Light 1", prompt=True)])
    assert capsys.readouterr().err.splitlines() == [
        "prompt: Yes / no",
        "targets: [1] Yes | [2] No",
        "call: calling for help",
        "chose: [1] Yes",
        "said: Yes ",
    ]
