from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation, Samples
from lumispell.decoding.p300.decoder import FlashDecoder
from lumispell.decoding.p300.epochs import flashes_of
from lumispell.decoding.registry import fit
from lumispell.lab.evaluation.p300 import evaluate, log_ratios, split_for_replay
from tests.support.commands import result_of
from tests.support.ways_in import real, recording

pytestmark = pytest.mark.usefixtures("data")


@pytest.mark.parametrize("decoder", ["lda", "swlda"])
@pytest.mark.slow
def test_evaluate_meets_its_targets_from_one_run_to_the_next(data, decoder):
    first, second = (data / f"p300/matrix/s01-{run}.edf" for run in (1, 2))
    found = result_of(
        "evaluate", "--calibration", first, "--recording", second, "--decoder", decoder
    )
    assert found["auc"] >= 0.88
    assert (found["letters"], found["letters_right"], found["accuracy"]) == (4, 4, 1)


@pytest.mark.slow
def test_the_mean_area_with_blocks_held_out():
    runs = [recording(f"p300/flashes/s0{subject}") for subject in (1, 3, 4)]
    found = [evaluate(fit(run), [run], None) for run in runs]
    assert all(each["blocks_held_out"] for each in found)
    assert np.mean([each["auc"] for each in found]) >= 0.9


@pytest.mark.slow
def test_shuffled_labels_fail_and_score_at_chance_even_on_the_run_that_was_fitted():
    run = recording("p300/flashes/s01")
    texts = np.random.default_rng(0).permutation([note.text for note in run.annotations])
    notes = (replace(note, text=text) for note, text in zip(run.annotations, texts, strict=True))
    shuffled = replace(run, annotations=tuple(notes))
    calibration = fit(shuffled)
    assert not calibration.verdict.passed
    assert evaluate(calibration, [shuffled], None)["auc"] == pytest.approx(0.5, abs=0.07)


def test_the_two_parts_of_a_split_share_no_block():
    fitted, played = map(flashes_of, split_for_replay(recording("p300/flashes/s01")))
    assert (len(fitted.onsets), len(played.onsets)) == (720, 480)
    assert played.onsets.min() - fitted.onsets.max() > 2


def test_the_live_decoder_agrees_with_evaluate_and_needs_nothing_from_the_future():
    calibration, (run,) = real("matrix/s01")
    decoder, onsets, found = FlashDecoder(calibration), flashes_of(run).onsets[:20], []
    sent = 0
    for onset in onsets[::4]:
        decoder.listen(onset, np.ones(1))
        decoder.flashed([0], onset)
        end = round((onset + decoder.delay + 0.02) * run.rate)
        for first in range(sent, end, 37):
            piece = run.eeg[:, first : min(first + 37, end)]
            decoder.feed(Samples(piece, first, first / run.rate, run.rate))
        found.append(decoder.evidence().targets[0])
        sent = end
    assert found == pytest.approx(log_ratios(calibration, run)[:20:4], abs=0.01)


def test_the_evidence_ignores_the_scale_the_offset_and_the_order_of_the_channels():
    def changed(run):
        return replace(run, eeg=run.eeg[::-1] * np.geomspace(0.1, 30, 8)[:, None] + 20_000)

    first, second = (recording(f"p300/matrix/s01-{run}") for run in (1, 2))
    expected = log_ratios(fit(first), second)
    assert log_ratios(fit(changed(first)), changed(second)) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("fault", [np.nan, 187_500.0, "noise"])
def test_one_lost_electrode_costs_little_and_a_lost_headset_gives_no_evidence(fault):
    calibration, (run,) = real("matrix/s01")
    spoilt = np.random.default_rng(0).normal(0, 3e3, run.eeg.shape) if fault == "noise" else fault
    one, every = (np.where(np.arange(8)[:, None] < count, spoilt, run.eeg) for count in (1, 8))
    assert evaluate(calibration, [replace(run, eeg=one)], None)["auc"] > 0.88
    assert not log_ratios(calibration, replace(run, eeg=every)).any()


def test_labels_may_be_in_any_case_order_or_doubled():
    run = recording("p300/matrix/s01-1")
    notes = [
        replace(note, text=note.text.title().replace("Non", "Non-").replace(" ", "_"))
        for note in run.annotations[::-1] * 2
    ]
    found, expected = flashes_of(replace(run, annotations=tuple(notes))), flashes_of(run)
    assert np.array_equal(found.codes * found.attended, expected.codes * expected.attended)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda run: {"annotations": run.annotations[:60]}, "too few flashes"),
        (lambda run: {"eeg": np.zeros_like(run.eeg)}, "check the electrodes"),
        (lambda run: {"annotations": (Annotation(1, 0, "target"),)}, "both kinds"),
        (lambda run: {"rate": 20.0}, "50 Hz or more"),
        (
            lambda run: {
                "annotations": [replace(note, onset=note.onset / 1e3) for note in run.annotations]
            },
            "in seconds",
        ),
    ],
)
def test_a_recording_that_cannot_be_fitted_is_refused(change, words):
    run = recording("p300/matrix/s01-1")
    with pytest.raises(InputError, match=words):
        fit(replace(run, **change(run)))
