"""Faults of the computer itself: power cuts, a speller that keeps failing, and a hung kernel."""

import json
import random
import re
import time

from tests.system.kit import note

POWER_CUTS = 20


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


def failing_speller(kit):
    kit.boot()
    kit.run("systemctl stop lumispell")
    fails = "[Service]\nExecStart=\nExecStart=/bin/false"
    folder = "/run/systemd/system/lumispell.service.d"
    kit.run(f"mkdir {folder}; echo '{fails}' >{folder}/fails.conf; systemctl daemon-reload")
    began, mark = kit.call("sleep", 0), kit.sound_mark()
    kit.run("systemctl start --no-block lumispell")
    kit.until(lambda: kit.seconds_heard("first", mark) > 0.3, 60)
    seconds = kit.call("sleep", 0) - began
    assert seconds > 30
    kit.run(f"rm -r {folder}; systemctl daemon-reload")
    kit.status_when()
    note(f"a speller that could not start sounded the alarm after {seconds:.0f} s, and came back")


def hung_speller(kit):
    hung, began = kit.call("main_process", "lumispell"), kit.call("sleep", 0)
    kit.run(f"kill -STOP {hung}")
    kit.until(lambda: kit.call("main_process", "lumispell") not in (hung, "0"), 90)
    kit.status_when()
    note(f"a speller that hung was running again after {kit.call('sleep', 0) - began:.0f} s")


def hung_kernel(kit):
    """The kernel is told not to restart by itself, so that only the watchdog can end it."""
    kit.run("echo 0 >/proc/sys/kernel/panic")
    kit.run("(sleep 1; echo c >/proc/sysrq-trigger) >/dev/null 2>&1 &")
    kit.machine.wait_for_event("WATCHDOG")
    kit.machine.wait_until_off()
    kit.machine.start()
    kit.status_when()
    note("the watchdog reset a kernel that had crashed, and the speller started again")
