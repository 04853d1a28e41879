"""Upgrades from the page, and of a system that was installed from the first release."""

import subprocess

from tests.system.kit import make_key, note

RELEASED = "67fb3ba"
CURRENT = "readlink /opt/lumispell/current"


def upgrade(kit):
    stranger = make_key(kit.machine.folder / "stranger")
    failing = "        tick = ", "        assert time.monotonic() < _BEGAN + 10\n        tick = "
    header = "class Loop", "import time\n_BEGAN = time.monotonic()\nclass Loop"
    kit.make_release("stranger.release", key=stranger)
    kit.make_release("failing.release", changes=(failing, header))
    kit.make_release("interrupted.release")
    megabytes = kit.build_release("whole.release") / 1e6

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
    send("interrupted.release")
    kit.until(lambda: kit.run(CURRENT) != before, 900, every=3)
    kit.machine.cut_power()
    kit.boot()
    assert kit.run(CURRENT) == before
    note("a power cut during an upgrade brought the old release back")
    send("whole.release")
    assert kit.finished_job("upgrade", 900)["state"] == "done"
    assert kit.run(CURRENT) != before
    assert kit.page("command", {"command": "names"})["names"] == ["Ada"]
    note(f"a whole release of {megabytes:.0f} MB was installed, and the data was kept")


def from_released(kit):
    """The released commit is installed by its own installer, and then upgraded by this one."""
    old, built = kit.check_out(RELEASED), kit.machine.work / "release"
    pip = kit.machine.work / "tools/bin/python", "-m", "pip"
    shared = kit.machine.shared
    subprocess.run(
        [*pip, "-q", "wheel", "--no-deps", "-w", shared / "old", shared / RELEASED], check=True
    )
    subprocess.run(["cp", "-r", built, shared], check=True)
    offline = "PIP_NO_INDEX=1 PIP_COMPILE=0 PIP_FIND_LINKS=/run/shared/release/libraries"
    # As Raspberry Pi OS boots.
    options = kit.machine.read_from_card("cmdline.txt")
    kit.machine.write_to_card("cmdline.txt", options.replace(b" cgroup_enable=memory", b""))
    kit.machine.start("cgroup_disable=memory")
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
    assert kit.run("cat /boot/firmware/cmdline.txt").endswith(" quiet cgroup_enable=memory")
    kit.wait_for_page()
    assert kit.page("status")["calibrated"]
    note(f"an install of {RELEASED} was upgraded in place, with its calibration and its messages")
