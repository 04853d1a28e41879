from lumispell.lab.scoring import SpellingScore, is_abandoned, is_written


def test_an_abandoned_line_costs_its_time_and_earns_nothing():
    score = SpellingScore()
    score.add("ten letter", True, queries=10, seconds=20)
    score.add("no", False, queries=80, seconds=40)
    assert (score.cpm, score.queries_per_char, score.exact) == (10, 9, 0.5)


def test_with_nothing_finished_every_figure_is_still_a_number():
    score = SpellingScore()
    score.add("no", False, queries=80, seconds=40)
    assert (score.cpm, score.queries_per_char, score.exact) == (0, 40, 0)


def test_when_a_line_ends():
    assert is_written("help", "help me")
    assert not is_written("help", "hel")
    assert is_abandoned("no", 80)
    assert not is_abandoned("no", 79)
