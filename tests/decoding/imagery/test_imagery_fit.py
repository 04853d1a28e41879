from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Samples
from lumispell.decoding.imagery.classifier import common_spatial_patterns
from lumispell.decoding.imagery.decoder import ImageryDecoder
from lumispell.decoding.imagery.trials import movements_of
from lumispell.decoding.registry import fit
from lumispell.lab.evaluation.imagery import evaluate
from tests.support.commands import refusal_of, result_of
from tests.support.ways_in import real, recording


def relabelled(run, rename):
    notes = tuple(replace(note, text=rename(note.text)) for note in run.annotations)
    return replace(run, annotations=notes)


def test_the_patterns_unmix_the_sources_that_differ():
    mixing = np.random.default_rng(0).normal(size=(6, 6))
    first, second = (
        mixing @ np.diag(powers) @ mixing.T for powers in ([9, 1, 1, 1, 1, 1], [1, 1, 1, 1, 1, 9])
    )
    sources = np.abs(mixing.T @ common_spatial_patterns(first, second))
    assert (sources / np.linalg.norm(sources, axis=0))[[5, 0], [0, -1]] == pytest.approx(
        1, abs=0.01
    )


@pytest.mark.slow
def test_evaluate_meets_its_target_and_refuses_the_run_that_was_fitted(data):
    first, *others = (data / f"imagery/s01-{run}.edf" for run in (1, 2, 3))
    assert result_of("evaluate", "--calibration", first, "--recording", *others)["accuracy"] >= 0.85
    assert "another run" in refusal_of("evaluate", "--calibration", first, "--recording", first)
    assert evaluate(*real("imagery"), 2.0)["accuracy"] >= 0.85


def test_scale_channel_order_and_the_names_of_the_movements_make_no_difference(data):
    def changed(run):
        run = relabelled(run, lambda text: text.replace("feet", "Zehen übereinander"))
        return replace(run, eeg=run.eeg[::-1] * np.geomspace(0.1, 30, 8)[:, None] + 20_000)

    calibration, played = real("imagery")
    other = fit(changed(recording("imagery/s01-1")))
    assert movements_of(other) == ("zehen übereinander", "fists")
    assert evaluate(other, [changed(played[0])], None) == evaluate(calibration, played[:1], None)


def test_shuffled_labels_fail_calibration(data):
    names = iter(np.random.default_rng(0).permutation(["imagery feet", "imagery fists"] * 8))
    run = relabelled(
        recording("imagery/s01-1"), lambda text: text if text == "rest" else next(names)
    )
    assert not fit(run).verdict.passed


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda run: relabelled(run, lambda text: text.replace("feet", "fists")), "two imagined"),
        (lambda run: replace(run, annotations=run.annotations[:10]), "too few trials"),
        (lambda run: replace(run, eeg=0 * run.eeg), "check the electrodes"),
        (lambda run: replace(run, rate=16.0), "50 Hz or more"),
        (
            lambda run: replace(run, annotations=[replace(n, duration=0) for n in run.annotations]),
            "too short",
        ),
    ],
)
def test_a_recording_that_cannot_be_fitted_is_refused(data, change, words):
    with pytest.raises(InputError, match=words):
        fit(change(recording("imagery/s01-1")))


def test_the_drive_is_graded_and_stops_for_a_gap_an_artefact_or_a_stalled_stream(data):
    calibration, (run, _) = real("imagery")

    def drives(eeg, late=0.0):
        decoder, found = ImageryDecoder(calibration), []
        for first in range(0, 8000, 40):
            decoder.feed(Samples(eeg[:, first : first + 40], first, first / run.rate, run.rate))
            found.append(decoder.drive((first + 40) / run.rate + late))
        return set(found)

    assert {-1, 0} < drives(run.eeg)
    assert len(drives(run.eeg)) > 20
    assert drives(np.nan * run.eeg) == drives(50 * run.eeg) == drives(run.eeg, late=2) == {0}
