"""The CPU time of each turn of the daemon's loop, and what a much slower core would miss."""

import sys
import time

import numpy as np

from lumispell.lab.users.goal import Goal
from tests.benchmarks.bench_daemon import SPELLING_SECONDS, TEXT, glances, set_up
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import Viewer
from tests.support.simavr import EmulatedBox

SLOWER = 15
"""A Pi Zero 2 W's core against a desktop's. It is an estimate, and not a measurement."""
DEADLINES = {"LEDs": 0.6, "display": 1 / 60}
"""Seconds: the box's lease less the time between renewals, and one frame."""


def turns_while_spelling(output):
    with set_up(output, "direct") as (daemon, environment, stack):
        viewer = Viewer(daemon)
        if output == "LEDs":
            stack.enter_context(EmulatedBox(daemon.folder / "box"))
        stack.enter_context(EmulatedCyton(viewer.eeg, daemon.folder / "cyton"))
        launcher = [sys.executable, "-m", "tests.benchmarks.metered_daemon"]
        with daemon.start(launcher=launcher, env=environment):
            daemon.ask("acknowledge-warning")
            daemon.wait_for(lambda status: status["state"] == "spelling")
            viewer.wish, began = Goal(TEXT), time.monotonic()
            seen = glances(daemon, viewer)
            last = next(status for status in seen if time.monotonic() > began + SPELLING_SECONDS)
        turns = np.load(daemon.folder / "turns.npy")
    return turns[turns[:, 0] > began], last["text"]


def report(output):
    turns, written = turns_while_spelling(output)
    times, cpu, flickering, process = turns.T
    seconds, share = np.ptp(times), np.ptp(process) / np.ptp(times)
    print(f"{output}: {len(cpu) / seconds:.0f} turns a second, {len(written)} characters written")
    for name, chosen in (("flickering", cpu[flickering == 1]), ("dark", cpu[flickering == 0])):
        median, high, most = 1000 * np.percentile(chosen, (50, 99, 100))
        print(f"  {name}: median {median:.2f} ms, 99% {high:.2f} ms, longest {most:.1f} ms")
    print(f"  every thread: {share:.1%} of a core, of which the loop {cpu.sum() / seconds:.1%}")
    lit, deadline = cpu[flickering == 1], DEADLINES[output]
    print(
        f"  {SLOWER} times slower: {SLOWER * share:.0%} of a core, and "
        f"{np.count_nonzero(SLOWER * lit > deadline)} of {len(lit)} flickering turns would take "
        f"over {1000 * deadline:.0f} ms; the longest wait in the dark is "
        f"{SLOWER * cpu[flickering == 0].max():.2f} s"
    )
    for slower in (6, 2.5):
        print(f"  {slower} times slower: {np.count_nonzero(slower * lit > deadline)} such turns")


if __name__ == "__main__":
    for wanted in sys.argv[1:] or DEADLINES:
        report(wanted)
