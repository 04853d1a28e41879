import pickle
import threading

import numpy as np
import pytest

from lumispell.activities.calibration.calibration_run import NO_RESULT, CalibrationRun
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.appliance import fit_worker
from lumispell.appliance.fit_worker import fit_here, fit_in_child
from lumispell.core.signals import Recording
from lumispell.core.tick import Command, Tick
from lumispell.decoding import registry

RECORDING = Recording(np.zeros((1, 10)), 250.0, ("Oz",))
NOTHING = Command("unfitted", NO_RESULT)


def raising(error):
    def fail(*arguments):
        raise error

    return fail


@pytest.mark.parametrize("error", [np.linalg.LinAlgError(), MemoryError(), ZeroDivisionError()])
def test_any_exception_in_a_fit_gives_a_result(monkeypatch, error):
    monkeypatch.setattr(registry, "fit", raising(error))
    assert fit_here(RECORDING, "auto", None).result(0) == NOTHING


@pytest.mark.parametrize("error", [MemoryError(), AttributeError(), pickle.UnpicklingError()])
def test_any_exception_while_waiting_for_the_child_gives_a_result(monkeypatch, error):
    monkeypatch.setattr(fit_worker, "_ask_child", raising(error))
    assert fit_in_child(RECORDING, "auto", None).result(30) == NOTHING


def test_a_thread_that_cannot_start_gives_a_result(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", raising(RuntimeError()))
    assert fit_in_child(RECORDING, "auto", None).result(0) == NOTHING


class NoTrials:
    finished = True


@pytest.mark.parametrize(
    ("language", "told"), [("en", NO_RESULT), ("de", "Die Kalibrierung hat nicht geklappt.")]
)
def test_a_result_that_never_comes_fails_the_calibration_in_the_persons_language(language, told):
    run, prompts = CalibrationRun(NoTrials(), ["Oz"], PromptSpeaker(False), language), []
    for now in range(0, 400, 4):
        prompts.append(run.step(Tick(float(now)), []).prompt)
    assert run.finished
    assert not run.verdict.passed
    assert prompts[-1].startswith(told)
