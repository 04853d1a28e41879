"""Fits a calibration in a short-lived child, so the loop keeps turning and the memory goes back."""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace

import numpy as np

from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.tick import Command

Fitter = Callable[[Recording, str, int | None], Future[Command]]
"""Takes a recording, a decoder's name and the most targets, and gives `fitted` or `unfitted`."""

_LONGEST_FIT_SECONDS = 600
"""A fit takes seconds on a desktop; this leaves room for a board many times slower."""

_log = logging.getLogger(__name__)


def fit_here(recording: Recording, decoder: str, targets: int | None) -> Future[Command]:
    """For a virtual clock, on which a child's real time would be an age."""
    from lumispell.decoding.registry import fit

    result: Future[Command] = Future()
    recording = replace(recording, eeg=np.ascontiguousarray(recording.eeg, np.float64))
    try:
        result.set_result(Command("fitted", fit(recording, decoder, targets)))
    except InputError as error:
        result.set_result(Command("unfitted", str(error)))
    return result


def fit_in_child(recording: Recording, decoder: str, targets: int | None) -> Future[Command]:
    result: Future[Command] = Future()

    def wait_for_child() -> None:
        try:
            result.set_result(_ask_child((recording, decoder, targets)))
        except (OSError, subprocess.SubprocessError, pickle.PickleError, EOFError) as error:
            _log.error("fitting failed: %s", error)
            result.set_result(Command("unfitted", "The result could not be worked out. Try again."))

    threading.Thread(target=wait_for_child, daemon=True).start()
    return result


def _ask_child(task: object) -> Command:
    command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child:
        try:
            assert child.stdin
            # Protocol 5 writes the samples straight to the pipe, with no copy.
            pickle.dump(task, child.stdin, protocol=5)
            answer: Command = pickle.loads(child.communicate(timeout=_LONGEST_FIT_SECONDS)[0])
        finally:
            child.kill()
    return answer


if __name__ == "__main__":
    os.nice(5)
    pickle.dump(fit_here(*pickle.load(sys.stdin.buffer)).result(), sys.stdout.buffer)
