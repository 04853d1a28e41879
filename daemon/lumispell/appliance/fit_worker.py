"""Fits a calibration in a short-lived child, so the loop keeps turning and the memory goes back."""

import logging
import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace

import numpy as np

from lumispell.activities.calibration.calibration_run import NO_RESULT
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.tick import Command

Fitter = Callable[[Recording, str, int | None], Future[Command]]
"""Takes a recording, a decoder's name and the most targets, and gives `fitted` or `unfitted`."""

_LONGEST_FIT_SECONDS = 300
"""A fit takes seconds on a desktop; this leaves room for a board many times slower."""
_FAILED = Command("unfitted", NO_RESULT)

_log = logging.getLogger(__name__)


def fit_here(recording: Recording, decoder: str, targets: int | None) -> Future[Command]:
    """For a virtual clock, on which a child's real time would be an age."""
    from lumispell.decoding.registry import fit

    result: Future[Command] = Future()
    try:
        recording = replace(recording, eeg=np.ascontiguousarray(recording.eeg, np.float64))
        result.set_result(Command("fitted", fit(recording, decoder, targets)))
    except InputError as error:
        result.set_result(Command("unfitted", str(error)))
    except Exception as error:
        result.set_result(_failure(error))
    return result


def fit_in_child(recording: Recording, decoder: str, targets: int | None) -> Future[Command]:
    result: Future[Command] = Future()

    def wait_for_child() -> None:
        try:
            result.set_result(_ask_child((recording, decoder, targets)))
        except Exception as error:
            result.set_result(_failure(error))

    try:
        threading.Thread(target=wait_for_child, daemon=True).start()
    except RuntimeError as error:
        result.set_result(_failure(error))
    return result


def _failure(error: Exception) -> Command:
    """Whatever went wrong, somebody is waiting in the dark, and must get an answer."""
    _log.error("fitting failed: %s: %s", type(error).__name__, error)
    return _FAILED


def _ask_child(task: object) -> Command:
    command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe) as child:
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
    warnings.simplefilter("ignore")
    pickle.dump(fit_here(*pickle.load(sys.stdin.buffer)).result(), sys.stdout.buffer)
