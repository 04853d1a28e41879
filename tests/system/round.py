"""The whole round on a booted card image, from the first boot to the power cuts.

    python -m tests.system.round [--arch arm64] [--no-build] [PART...]

It needs root to build, and is no part of CI. Each part starts from a freshly written card.
"""

import argparse
import json
import random
import re
import subprocess
import time
from pathlib import Path

from lumispell.core.symbols import END
from tests.support.data import ROOT
from tests.support.simavr import EmulatedBox, firmware_image
from tests.system.kit import Kit
from tests.system.machine import CARD_BYTES, Machine

HOTSPOT = "10.42.0.1"
AT_HOME = "192.168.77.50"
HOME = {"name": '-Café "$(id)";\\:', "password": " 'a b' \\n #$(id)"}
"""Both would go wrong in a shell, in an option or in a profile that did not keep them as text."""
POWER_CUTS = 20
RELEASED = "67fb3ba"
CURRENT = "readlink /opt/lumispell/current"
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


def note(text):
    print(f"  {text}", flush=True)


def first_boot(kit):
    machine, root = kit.machine, kit.machine.work / "root"
    assert (root / "etc/machine-id").read_text() == ""
    assert not [*root.glob("etc/ssh/ssh_host*"), *root.glob("etc/NetworkManager/system-c*/*")]
    assert {line.split(":")[1] for line in (root / "etc/shadow").read_text().splitlines()} == {"*"}
    machine.start()
    kit.status_when()
    assert kit.run("systemctl is-system-running --wait || systemctl --failed") == "running"
    name = kit.run("hostname")
    assert re.fullmatch(r"lumispell-\d{6}", name)
    assert kit.on_card("Its own Wi-Fi network") == name
    assert int(kit.run("findmnt -bno SIZE /")) > 0.85 * CARD_BYTES
    assert kit.run("cat /sys/class/watchdog/watchdog0/state") == "active"
    assert kit.run("ss -Hltn sport = 22") == ""
    assert kit.run("cat /sys/fs/cgroup/system.slice/lumispell-page.service/memory.max") != "max"
    note(f"{name} has grown, with SSH off and the watchdog on")


def wifi(kit):
    kit.call("add_radios")
    kit.call("start_router", *HOME.values())
    name, password = kit.run("hostname"), kit.on_card("Wi-Fi password")
    assert kit.shown(r"digits only: [\d ,]+") == password
    if kit.machine.has_screen:
        kit.call("sleep", 3)
        kit.screenshot("join")
    kit.call("join_phone", name, password, "10.42.0.9")
    kit.shown(f"open {HOTSPOT}")
    assert kit.call("page", HOTSPOT, "/api/system")[0] == 401
    kit.page("code", {}, HOTSPOT)
    kit.page("pair", {"code": kit.shown(r"code: [\d ,]+"), "name": "Phone"}, HOTSPOT)
    note("a phone joined the kit's own network, and paired, by what the kit showed")

    kit.page("system/join", HOME | {"password": "not the password"}, HOTSPOT)
    assert kit.finished_job("join")["state"] == "failed"
    kit.wait_for_page(HOTSPOT)
    assert kit.run("ls /etc/NetworkManager/system-connections") == ""
    kit.page("system/join", HOME, HOTSPOT)
    assert kit.finished_job("join")["state"] == "done"
    kit.call("join_phone", *HOME.values(), "192.168.77.9")
    kit.wait_for_page(AT_HOME)
    assert kit.page("system", address=AT_HOME)["network"] == HOME["name"]
    kit.page("system/join", HOME | {"password": "not the password"}, AT_HOME)
    assert kit.finished_job("join")["state"] == "failed"
    kit.wait_for_page(AT_HOME)
    note("it joined a network with an awkward name, and went back after each wrong password")
    kit.call("stop_router")
    kit.until(lambda: kit.system().get("wifi") == "hotspot", 240, every=10)
    note("with the router gone, its own network came back")


def clock(kit):
    kit.page("system/time", {"time": 2_000_000_000, "zone": "America/Lima"})
    assert kit.run("date +%F%z") == "2033-05-17-0500"
    note("the page set the date and the zone")


def display(kit):
    facts = kit.status_when(lambda status: status["devices"]["display"]["connected"])["devices"]
    assert "leds" not in facts
    for key in "xyzzy":
        kit.machine.monitor("send-key", keys=[{"type": "qcode", "data": key}])
        kit.call("sleep", 0.3)
    assert "xyzzy" not in kit.run("cat /dev/vcs[0-9]")
    for unit in ("lumispell", "lumispell-page", "lumispell-admin"):
        sizes = kit.call("memory", unit)
        note(f"{unit}: peak {sizes['VmHWM']} MB, of which {sizes['RssFile']} is mapped files")
    connector = kit.run("echo /sys/class/drm/card*-*/status")
    kit.run(f"echo off >{connector}")
    kit.status_when(lambda status: not status["devices"]["display"]["connected"])
    kit.run(f"echo detect >{connector}")
    kit.status_when(lambda status: status["devices"]["display"]["connected"])
    note("the display was found, kept the keys from the console, and survived a replug")


def led_box(kit):
    def connected(status):
        return status["devices"].get("leds", {}).get("connected")

    with EmulatedBox(kit.machine.folder / "box", bootloader="optiboot", image={}) as box:
        kit.machine.plug_box(box.link)
        kit.status_when(lambda status: "leds" in status["devices"])
        kit.page("system/flash", {})
        job = kit.finished_job("flash", 500)
        assert job["state"] == "done", job
        assert len(set(box.flash()[: len(firmware_image())])) > 200
        kit.status_when(connected)
        kit.machine.unplug("box")
        kit.status_when(lambda status: "leds" in status["devices"] and not connected(status))
        kit.machine.plug_box(box.link)
        kit.status_when(connected)
        kit.machine.unplug("box")
    note("an empty LED box was found, took its firmware from the page, and survived a replug")


def card_writes(kit):
    def written():
        return int(kit.run("sync; cat /sys/block/vda/stat").split()[6]) * 512

    before = written()
    kit.call("sleep", 300)
    note(f"waiting for five minutes wrote {(written() - before) // 1000} kB to the card")


def shut_down(kit):
    kit.page("system/shut-down", {})
    kit.machine.wait_until_off()
    partition = f"{kit.machine.card}?offset={516 << 20}"
    facts = subprocess.check_output(
        ["dumpe2fs", "-h", partition], text=True, stderr=subprocess.PIPE
    )
    assert "needs_recovery" not in facts
    note("the page shut it down, and the file system is clean")


def word(kit):
    machine = kit.machine
    machine.write_to_card("lumispell.toml", SPELLING_CONFIG.encode())
    kit.boot()
    machine.plug_speaker()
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
    kit.call("pursue", {"text": f"hello{END}", "confirm": "hello"})
    kit.status_when(lambda status: status["confirmed"], 600)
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


def upgrade(kit):
    stranger = make_key(kit.machine.folder / "stranger")
    failing = "        tick = ", "        assert time.monotonic() < _BEGAN + 10\n        tick = "
    header = "class Loop", "import time\n_BEGAN = time.monotonic()\nclass Loop"
    kit.make_release("stranger.release", key=stranger)
    kit.make_release("failing.release", changes=(failing, header))
    kit.make_release("good.release")

    def send(name):
        assert kit.call("upload", name)[0] == 200
        kit.page("system/upgrade", {})

    kit.boot()
    kit.page("command", {"command": "names", "value": ["Ada"]})
    before = kit.run(CURRENT)
    send("stranger.release")
    assert "not signed" in kit.finished_job("upgrade")["detail"]
    send("failing.release")
    assert "the old one is back" in kit.finished_job("upgrade", 900)["detail"]
    assert kit.status_when() and kit.run(CURRENT) == before
    note("a stranger's release was refused, and one that crashed after 10 s was rolled back")
    send("good.release")
    kit.until(lambda: kit.run(CURRENT) != before, 900, every=3)
    kit.machine.cut_power()
    kit.boot()
    assert kit.run(CURRENT) == before
    note("a power cut during an upgrade brought the old release back")
    send("good.release")
    assert kit.finished_job("upgrade", 900)["state"] == "done"
    assert kit.run(CURRENT) != before
    assert kit.page("command", {"command": "names"})["names"] == ["Ada"]
    note("a good release was installed, and the data was kept")


def from_released(kit):
    """The released commit is installed by its own installer, and then upgraded by this one."""
    old, built = kit.check_out(RELEASED), kit.machine.work / "release"
    pip = kit.machine.work / "tools/bin/pip"
    shared = kit.machine.shared
    subprocess.run(
        [pip, "-q", "wheel", "--no-deps", "-w", shared / "old", shared / RELEASED], check=True
    )
    subprocess.run(["cp", "-r", built, shared], check=True)
    offline = "PIP_NO_INDEX=1 PIP_COMPILE=0 PIP_FIND_LINKS=/run/shared/release/libraries"
    kit.machine.start()
    kit.status_when()
    kit.run(
        "/run/shared/release/service/install --uninstall; rm -r /etc/lumispell /var/lib/lumispell"
    )
    kit.run(f"cp -r {old}/tests/fixtures/v1/data /var/lib/lumispell")
    kit.run(f"{offline} {old}/service/install --wheel /run/shared/old/*.whl")
    kit.status_when()
    messages = kit.call("ask", "transcript")["messages"]
    kit.run(f"{offline} /run/shared/release/service/install --wheel /run/shared/release/*.whl")
    status = kit.status_when()
    assert (status["profile"], status["calibrated"]) == ("Bed 1", True)
    after = kit.call("ask", "transcript")["messages"]
    assert messages and [entry["text"] for entry in after] == [entry["text"] for entry in messages]
    kit.wait_for_page()
    assert kit.page("status")["calibrated"]
    note(f"an install of {RELEASED} was upgraded in place, with its calibration and its messages")


def power_cuts(kit):
    """Spelling in real time would confirm one message a minute, so it runs on the virtual clock."""
    machine, moments = kit.machine, random.Random(0)

    def transcript():
        lines = kit.run("cat /var/lib/lumispell/people/*/transcript.jsonl || true").splitlines()
        return [json.loads(line)["text"] for line in lines if re.fullmatch(r"\{[^\0]*\}", line)]

    kit.boot()
    kit.run("systemctl stop lumispell")
    stored, spoken = transcript(), 0
    for cut in range(1, POWER_CUTS + 1):
        kit.call("write_messages")
        kit.until(lambda: machine.printed, 300, every=0.2)
        time.sleep(moments.uniform(0, 5))
        machine.cut_power()
        heard = machine.printed
        if cut < POWER_CUTS:
            machine.start_without_services()
        else:
            machine.start()
        now = transcript()
        assert now[: len(stored) + len(heard)] == stored + heard, (cut, heard, now[len(stored) :])
        stored, spoken = now, spoken + len(heard)
        note(f"cut {cut}: {spoken} messages spoken, and none lost")
    assert kit.status_when()["calibrated"]
    assert kit.call("ask", "transcript")["messages"][-1]["text"] == stored[-1]
    assert kit.run("find /var/lib/lumispell* -name '*.damaged-*'") == ""


PARTS = {
    "set-up": (first_boot, wifi, clock, display, led_box, card_writes, shut_down),
    "spelling": (word, call),
    "upgrade": (upgrade,),
    "released": (from_released,),
    "power": (power_cuts,),
}


def make_key(path):
    if not path.exists():
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    return path


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--arch", choices=("amd64", "arm64"), default="amd64")
    parser.add_argument("--work", type=Path, default=ROOT / "build/image")
    parser.add_argument("--no-build", action="store_true", help="use the last build")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    folder = arguments.work.resolve() / "machine"
    folder.mkdir(parents=True, exist_ok=True)
    key = make_key(folder / "key")
    if not arguments.no_build:
        options = ["--arch", arguments.arch, "--work", arguments.work, "--key", key]
        subprocess.run([ROOT / "service/image/build", "raw", *options], check=True)
    machine = Machine(arguments.arch, folder.with_name(arguments.arch), folder)
    for part in arguments.parts or PARTS:
        print(f"{part}, on {arguments.arch}", flush=True)
        machine.has_screen = part == "set-up"
        machine.write_card()
        try:
            for step in PARTS[part]:
                step(Kit(machine, key))
        finally:
            machine.cut_power()
    print(f"All passed. The pictures, the sound and the console's log are in {folder}")


if __name__ == "__main__":
    main()
