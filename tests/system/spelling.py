"""A simulated person calibrates, writes a word and calls for help."""

import numpy as np

from lumispell.core.symbols import END
from tests.system.kit import note

# As Notepad saves it. It names no socket, and the emulated screen is too slow to flicker.
SPELLING_CONFIG = """\ufeff[headset]\r
port = "/run/cyton"\r
driver = "direct"\r
[display]\r
enabled = false\r
[bedside]\r
spoken_prompts = "never"\r
[page]\r
listen = "0.0.0.0"\r
"""


def word(kit):
    machine = kit.machine
    machine.write_to_card("lumispell.toml", SPELLING_CONFIG.encode())
    kit.boot()
    machine.plug_speaker()
    kit.until(lambda: kit.run("amixer -M -c 1 || true").count("[90%]") == 2, 30)
    kit.call("seat_person")
    kit.page("command", {"command": "acknowledge-warning"})
    kit.status_when(lambda status: not status["problem"])
    kit.page("command", {"command": "calibrate"})
    verdict = kit.status_when(lambda status: status["verdict"], 900)["verdict"]
    assert verdict["passed"], verdict
    note(f"with the config from the card: {verdict['text']}")
    kit.status_when(lambda status: status["practice"], 900)
    kit.page("command", {"command": "practice-stop"})
    mark = kit.sound_mark()
    written, began = kit.kilobytes_written(), kit.call("processor_time", "lumispell")
    kit.call("pursue", {"text": f"hello{END}", "confirm": "hello"})
    kit.status_when(lambda status: status["confirmed"], 600)
    seconds, used = np.subtract(kit.call("processor_time", "lumispell"), began)
    millions = 1000 * used / seconds
    note(f"writing took {seconds:.0f} s, at {millions:.0f} million instructions a second")
    note(f"it wrote {kit.kilobytes_written() - written} kB to the card")
    kit.call("pursue", {})
    assert kit.page("command", {"command": "transcript"})["messages"][-1]["text"] == "hello"
    kit.until(lambda: kit.seconds_heard("second", mark) > 0.1, 30)
    speech = kit.status_when()["devices"]["speech"]
    assert not speech["fault"], speech
    assert kit.seconds_heard("first", mark) == 0
    peak = kit.call("memory", "lumispell")["VmHWM"]
    note(f"'hello' was written, and heard on the second sound card alone; peak {peak} MB")


def call(kit):
    kit.call("plug_cyton", False)
    kit.status_when(lambda status: "not plugged in" in status["problem"])
    kit.call("plug_cyton", True)
    kit.status_when(lambda status: not status["problem"])
    kit.machine.unplug("speaker")
    kit.page("command", {"command": "rest"})
    mark = kit.sound_mark()
    kit.call("pursue", {"actions": ["call"], "confirm": "Call for help"})
    kit.status_when(lambda status: status["calling"], 600)
    kit.call("pursue", {})
    assert kit.page("status")["calling"]
    kit.until(lambda: kit.seconds_heard("first", mark) > 0.3, 60)
    kit.machine.plug_speaker()
    mark = kit.sound_mark()
    kit.until(lambda: kit.seconds_heard("second", mark) > 0.3, 90)
    kit.page("command", {"command": "acknowledge-call"})
    note("after a replug of the headset, a call reached the page, and whichever speaker was there")
