"""The real commands in a real window, on Xvfb, with keys and clicks from xdotool."""

import json
import subprocess
from contextlib import ExitStack

import pytest

from lumispell.devices.display import palette
from lumispell.lab.users.goal import Goal
from tests.support.commands import LUMISPELL
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import Daemon, Viewer
from tests.support.loudspeaker import loudspeaker_in
from tests.support.screens import XServer, places_of

pytestmark = pytest.mark.slow

FIRST_LAMP = (50, 250)


@pytest.fixture
def server(tmp_path):
    with XServer(tmp_path, 480, 320) as server:
        yield server


def shows_warning(pixels):
    return len(places_of(palette.ACCENT, pixels)) > 5000


def is_lit(pixels):
    red, green, blue = pixels[FIRST_LAMP]
    return red == green == blue > 150


def chosen(pixels):
    marked = places_of(palette.CHOSEN, pixels[::4, 330:420:4])
    return int(4 * marked[:, 0].mean()) // 160 if len(marked) else None


def wait_for_choices(server, wanted):
    """One may have been under way already, and the decoder may get one wrong."""
    seen = []
    while seen[-len(wanted) :] != wanted:
        assert len(seen) <= 2 * len(wanted), seen
        server.wait_for(lambda pixels: chosen(pixels) is None)
        seen.append(chosen(server.wait_for(lambda pixels: chosen(pixels) is not None)))


def test_the_daemon_waits_for_its_screen_warns_spells_stops_and_leaves_it_dark(server, tmp_path):
    daemon = Daemon(tmp_path, display={"enabled": True})
    server.stop()
    with ExitStack() as stack:
        viewer = stack.enter_context(Viewer(daemon))
        stack.enter_context(EmulatedCyton(viewer.eeg, tmp_path / "cyton"))
        stack.enter_context(daemon.start(env=server.environment))
        daemon.wait_for(lambda status: "display is not connected" in status["problem"])

        server.start()
        buttons = places_of(palette.ACCENT, server.wait_for(shows_warning))
        assert not daemon.ask("status")["warning_acknowledged"]
        server.xdotool("mousemove", *buttons[len(buttons) // 2], "click", 1)
        server.wait_for(is_lit)
        viewer.wish = Goal("i ")
        daemon.wait_for(lambda status: status["text"].startswith("i"), 150)

        server.xdotool("key", "Escape")
        daemon.wait_for(lambda status: status["stopped"] and not status["lights"])
        server.xdotool("key", "Return")
        server.wait_for(is_lit)
        assert daemon.stop() == 0
        server.wait_for(lambda pixels: not pixels.any())


def test_a_visitor_acknowledges_the_demo_and_steers_it(tmp_path):
    with XServer(tmp_path, 800, 600) as server, ExitStack() as stack:
        sound = loudspeaker_in(tmp_path)
        demo = subprocess.Popen(
            [*LUMISPELL, "demo", "--fullscreen", "--json"],
            env=server.environment | sound,
            stdout=subprocess.PIPE,
        )
        stack.callback(demo.kill)
        server.wait_for(shows_warning)
        server.xdotool("mousemove", 400, 20, "key", "Return")

        server.wait_for(lambda pixels: tuple(pixels[600, 40]) == palette.PANEL, 150)
        server.xdotool("keydown", "2")
        wait_for_choices(server, [1, 1])
        server.xdotool("keyup", "2", "mousemove", 560, 380, "mousedown", 1)
        wait_for_choices(server, [3])
        server.xdotool("mouseup", 1, "key", "q")
        assert "text" in json.loads(demo.communicate(timeout=60)[0])
        assert demo.returncode == 0
