from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.symbols import END
from lumispell.language.training import ngrams
from lumispell.language.training.ngrams import count_grams
from tests.support.sentences import ENGLISH, sentences

ROWS = st.lists(
    st.lists(st.text("ab ", min_size=1, max_size=9), max_size=5), min_size=1, max_size=3
)


@pytest.mark.parametrize("largest_table", [0, 1 << 28])
@given(ROWS)
def test_counts_match_plain_counting(largest_table, rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ngrams, "_LARGEST_TABLE", largest_table)
        levels = list(count_grams(rows, ENGLISH, 4))
    shorter = [""]
    for length, level in enumerate(levels, 1):
        pairs = zip(level.context, level.symbol, strict=True)
        spelt = [shorter[context] + ENGLISH.learnt[symbol] for context, symbol in pairs]
        assert [shorter[suffix] for suffix in level.suffix] == [gram[1:] for gram in spelt]
        for lines, counts in zip(rows, level.counts, strict=True):
            expected = Counter(
                (END + line + END)[stop - length : stop]
                for line in lines
                for stop in range(max(length, 2), len(line) + 3)
            )
            assert +Counter(dict(zip(spelt, counts, strict=True))) == expected
        shorter = spelt


def test_counting_stops_at_the_memory_bound(monkeypatch):
    monkeypatch.setattr(ngrams, "MOST_SEQUENCES", 200)
    sizes = [len(level.symbol) for level in count_grams([sentences(50)], ENGLISH, 14)]
    assert sum(sizes[:-1]) < 200 <= sum(sizes)


def test_lines_must_be_normalised():
    with pytest.raises(ValueError, match="normalised"):
        list(count_grams([["Hello"]], ENGLISH, 2))
