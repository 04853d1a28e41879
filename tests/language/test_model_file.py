import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.language.model import model_from_bytes
from lumispell.language.model_file import ModelHeader, pack
from tests.support.data import ROOT
from tests.support.sentences import ENGLISH, MESSAGES

GOOD = (ROOT / "tests/fixtures/v1/model.lm").read_bytes()
PLACES = st.integers(0, 150) | st.integers(0, len(GOOD) - 1)


def with_byte_changed(data, place, by):
    return data[:place] + bytes([data[place] ^ by]) + data[place + 1 :]


@given(PLACES.filter(lambda size: size >= 8))
def test_a_truncated_file_is_refused(size):
    with pytest.raises(InputError, match="cut short"):
        model_from_bytes(GOOD[:size])


@given(PLACES, st.integers(1, 255))
def test_any_changed_byte_is_noticed(place, by):
    with pytest.raises(InputError):
        model_from_bytes(with_byte_changed(GOOD, place, by))


def test_bytes_past_the_end_are_noticed():
    with pytest.raises(InputError, match="damaged"):
        model_from_bytes(GOOD + b"\n")


def test_a_newer_version_asks_for_an_upgrade():
    with pytest.raises(InputError, match=r"version 2 .* upgrade"):
        model_from_bytes(GOOD[:8] + b"\2" + GOOD[9:])


@given(PLACES, st.integers(1, 255), MESSAGES)
def test_damage_under_a_right_checksum_is_refused_or_harmless(place, by, message):
    body = with_byte_changed(GOOD, place, by)[:-4]
    try:
        model = model_from_bytes(body + zlib.crc32(body).to_bytes(4, "little"))
    except InputError:
        return
    assert model.predict(message).sum() == pytest.approx(1)


@given(st.integers(0, 2**32), st.integers(1, 300))
def test_any_tangle_of_nodes_still_predicts(seed, nodes):
    chance = np.random.default_rng(seed)
    parents = chance.integers(0, min(nodes, 20), nodes - 1)
    symbols, weights = chance.integers(0, [[2], [256]], (2, nodes)).astype(np.uint8)
    children = np.bincount(parents, minlength=nodes).astype(np.uint8)
    model = model_from_bytes(pack(ModelHeader(ENGLISH, 24, 0), symbols, weights, children))
    prediction = model.predict("".join(chance.choice(["a", "b"], 40)))
    assert prediction.sum() == pytest.approx(1)
    assert prediction.min() > 0
