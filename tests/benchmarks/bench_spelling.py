"""Simulated spelling rates, and what a question costs. Takes about 25 minutes.

To run only some parts, name them: costs, paper, rates, targets, languages.
"""

import sys
import time
import tracemalloc
from dataclasses import replace
from functools import cache
from math import comb
from statistics import harmonic_mean, mean, median

import numpy as np

from lumispell.core.symbols import END
from lumispell.lab.simulation.modelled_user import ModelledUser, simulate
from lumispell.lab.simulation.published_users import published_user
from lumispell.language.alphabet import alphabet_for
from lumispell.language.model import open_model
from lumispell.language.packaged import model_path, packaged_model
from lumispell.language.personal import PersonalModel
from lumispell.language.scoring import bits_per_char
from lumispell.language.training import train
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.classic import DELETE_PRIOR, EMPTY_CELL
from lumispell.spelling.igr import channel_limit
from lumispell.spelling.placement import best_order
from lumispell.spelling.registry import make_speller
from lumispell.spelling.search import QuerySearch, combinations
from lumispell.storage.corpus import read_lines
from lumispell.storage.packaged_texts import read_packaged_texts
from tests.benchmarks.spelling_plot import plot_rates
from tests.benchmarks.tables import head, row
from tests.support import paper
from tests.support.data import DATA, ROOT
from tests.support.plain_search import PlainSearch
from tests.support.spelling import even_user, write

TEXT = DATA / "text"
USERS = {name: published_user(name) for name in ("S1", "S2", "S3", "S4", "S5", "S6", "S8", "S9")}
SIX = dict(list(USERS.items())[:6])
PAPER_RUNS = 50
HELD_OUT_LINES = 200


class Remembering:
    """The same predictions, made once for all the users who write one text."""

    def __init__(self, predictor):
        self.alphabet = predictor.alphabet
        self.predict = cache(predictor.predict)
        self.may_complete = cache(predictor.may_complete)


def development_lines():
    return read_lines(TEXT / "en/aac-dev.txt", alphabet_for("en"))


def placed(predictor, user):
    return user.reordered(best_order("adaptive", predictor, user))


def named(name, predictor, lines, runs=1):
    return [
        simulate(make_speller(name, predictor, user), user, lines, runs) for user in USERS.values()
    ]


def adaptive(predictor, users, lines, **changes):
    tuning = replace(TUNED, **changes)
    return [simulate(AdaptiveSpeller(predictor, user, tuning), user, lines) for user in users]


def mean_cpm(scores):
    """Of S1 to S6."""
    return mean(score.cpm for score in scores[: len(SIX)])


def reproduce_paper():
    model = paper.LettersOnly(paper.dasher_model())
    head("Text", "Bits a character", "Published")
    for text, bits in paper.BITS.items():
        row(text, bits_per_char(model, [text]), bits)
    head(
        "Speller", "S1-S6", "Published", "S8", "Published", "S9", "Published", "Words, S1-S6",
        "Published", "S1-S6, pooled", "Queries a character", "Lines finished by S9",
    )  # fmt: skip
    for name, (six, eighth, ninth) in paper.CPM_ON_LONG_TEXTS.items():
        long = named(name, model, paper.LONG_TEXTS, PAPER_RUNS)
        words = named(name, model, paper.WORDS, PAPER_RUNS)
        row(
            name, mean_cpm(long), six, long[-2].cpm, eighth, long[-1].cpm, ninth or "unfinished",
            mean_cpm(words), paper.CPM_ON_WORDS[name],
            harmonic_mean([score.cpm for score in long[: len(SIX)]]),
            mean(score.queries_per_char for score in long[: len(SIX)]), f"{long[-1].exact:.0%}",
        )  # fmt: skip


def rates():
    lines, model = development_lines(), Remembering(packaged_model())
    dasher, letters = paper.LettersOnly(paper.dasher_model()), paper.LettersOnly(model)
    bits = bits_per_char(model, lines)
    print(f"\n{len(lines)} lines; bits a character: {bits:.3f} with the packaged model, ", end="")
    print(f"{bits_per_char(dasher, lines):.3f} with Dasher's text")
    head("System", *USERS, "S1-S6", "Queries a character, S1-S6", "Unfinished lines")
    results = {}

    def measured(name, scores):
        results[name] = [score.cpm for score in scores]
        queries = mean(score.queries_per_char for score in scores[: len(SIX)])
        unfinished = sum(score.lines - score.finished for score in scores)
        row(name, *results[name], mean_cpm(scores), queries, unfinished)
        return mean_cpm(scores)

    measured("menu", named("menu", letters, lines))
    measured("grid", named("grid", letters, lines))
    users = [placed(model, user) for user in USERS.values()]
    steps = [
        measured("classic, as published", named("classic", dasher, lines)),
        measured("+ packaged model", named("classic", letters, lines)),
        measured("+ message-wide belief", adaptive(model, USERS.values(), lines, least_word=1)),
        measured("+ completions", adaptive(model, USERS.values(), lines)),
        measured("+ placed frequencies: adaptive", adaptive(model, users, lines)),
    ]
    limits = 60 * np.array([channel_limit(user) for user in users]) / bits
    shares = list(results.values())[-1] / limits
    row("Channel limit", *limits, limits[: len(SIX)].mean(), "", "")
    row("Share of it", *(f"{s:.1%}" for s in (*shares, shares[: len(SIX)].mean())), "", "")
    # Placement can move one user's rate either way, so it joins the step before.
    *earlier, _, (_, final) = results.items()
    drawn = dict(earlier) | {"+ words, placed lights: adaptive": final}
    plot_rates(list(USERS), drawn, limits, ROOT / "docs/images/spelling-rates.png")

    head("Step", "Added cpm", "Factor", "Share of the gain")
    for name, before, after in zip(list(results)[3:], steps, steps[1:], strict=False):
        row(
            name, after - before, after / before, f"{(after - before) / (steps[-1] - steps[0]):.0%}"
        )
    row("All", steps[-1] - steps[0], steps[-1] / steps[0], "100%")

    bare = mean_cpm(adaptive(letters, users[: len(SIX)], lines, end_share=0, quick_menu=False))
    no_menu = mean_cpm(adaptive(model, users[: len(SIX)], lines, quick_menu=False))
    ended = [cpm_with_end(model, user, lines) for user in users[: len(SIX)]]
    head("adaptive, S1-S6", "cpm", "Slower by")
    for name, cpm in {
        "Letters and space alone": bare,
        "With end, digits and punctuation on offer": no_menu,
        "And the menu: adaptive": steps[-1],
        "The same, and every message is ended": mean(ended),
    }.items():
        row(name, cpm, f"{1 - cpm / bare:.1%}")


def cpm_with_end(model, user, lines):
    speller, writer, seconds = AdaptiveSpeller(model, user), ModelledUser(user), 0.0
    for line in lines:
        speller.restart()
        exchanges = write(speller, writer, line, 40 * len(line))
        # A space that came with the last word stays.
        written = line + " " if speller.text == line + " " else line
        exchanges += write(speller, writer, written + END, 200)
        seconds += sum(exchange.evidence.seconds for exchange in exchanges)
    return 60 * sum(map(len, lines)) / seconds


def other_target_counts():
    lines, model = development_lines(), Remembering(packaged_model())
    bits = bits_per_char(model, lines)
    head(
        "Targets, at 95% and 4 s", "cpm", "Queries a character", "Share of the limit",
        "Cost of the menu key", "Unfinished lines",
    )  # fmt: skip
    for targets in (2, 3, 4, 8):
        user = even_user(targets, 0.95, seconds=4.0)
        (score,) = adaptive(model, [user], lines)
        (bare,) = adaptive(model, [user], lines, quick_menu=False)
        row(
            targets, score.cpm, score.queries_per_char,
            f"{score.cpm * bits / (60 * channel_limit(user)):.1%}",
            f"{1 - score.cpm / bare.cpm:.1%}", score.lines - score.finished,
        )  # fmt: skip


def other_languages():
    head("Language", "Bits a character", "S1-S6", "S8", "S9", "Share of the limit", "Unfinished")
    for language in ("de", "es"):
        lines = read_packaged_texts(TEXT, language).lines
        step = len(lines) // HELD_OUT_LINES
        rest = [line for number, line in enumerate(lines) if number % step]
        model, held_out = Remembering(train(rest, alphabet_for(language))), lines[::step]
        users = [placed(model, user) for user in USERS.values()]
        scores, bits = adaptive(model, users, held_out), bits_per_char(model, held_out)
        limits = [60 * channel_limit(user) / bits for user in users[: len(SIX)]]
        share = mean(score.cpm / limit for score, limit in zip(scores, limits, strict=False))
        unfinished = sum(score.lines - score.finished for score in scores)
        row(
            language, bits, mean_cpm(scores), scores[-2].cpm, scores[-1].cpm, f"{share:.1%}",
            unfinished,
        )  # fmt: skip


def timed(work, *arguments):
    """The result, and the milliseconds of processor time that it took."""
    start = time.process_time()
    return work(*arguments), 1e3 * (time.process_time() - start)


def search_costs(lines):
    model, user = paper.LettersOnly(packaged_model()), USERS["S3"].hedged(EMPTY_CELL)
    predictions = [model.predict(line[:done])[:-1] for line in lines for done in range(len(line))]
    beliefs = [np.append(DELETE_PRIOR, (1 - DELETE_PRIOR) * p / p.sum()) for p in predictions]
    plain, search = PlainSearch(user), QuerySearch(user)
    assert plain.queries == comb(27, 4) + comb(28, 4)

    def fast(masses):
        return max(search.best_range(masses).rate, search.best_picks(masses).rate)

    head(f"{plain.queries:,} queries, {len(beliefs)} beliefs", "Plain, ms", "Fast, ms", "Ratio")
    for heap in ("Fresh process", "Grown heap"):
        pairs = np.array([(timed(plain.best_rate, each), timed(fast, each)) for each in beliefs])
        slow_ms, fast_ms = np.median(pairs[:, :, 1], axis=0)
        row(heap, slow_ms, fast_ms, slow_ms / fast_ms)
        # Once so large a block is freed, malloc keeps the plain search's arrays between calls.
        np.ones(3_500_000)
    tracemalloc.start()
    fast(beliefs[0])
    scratch = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    head("The fast search", "Measured")
    row("Largest difference in bits a second", f"{np.ptp(pairs[:, :, 0], axis=1).max():.1e}")
    row("Tables, kB", (combinations(28, 4).nbytes + search.terms.nbytes) / 1e3)
    row("Scratch memory, kB", scratch / 1e3)


def question_times(speller, user, messages):
    """Milliseconds from each answer to the next question, and how much was written by then."""
    writer, times = ModelledUser(user), []

    def step(evidence):
        speller.observe(evidence)
        if speller.text.endswith(END):
            speller.restart(speller.text[:-1])
        return speller.question()

    for message in messages:
        speller.restart()
        question = speller.question()
        while not speller.text.startswith(message):
            question, took = timed(step, writer.answer(question, speller.text, message + END))
            times.append((took, len(speller.text) / len(message)))
    return np.array(times)


def question_costs(lines):
    history = read_lines(TEXT / "en/aac-train.txt", alphabet_for("en"))
    joined = [" ".join(lines[at : at + 10]) for at in range(0, len(lines), 10)]
    head("A whole question", "Mean message", "Questions", "Median, ms", "99th percentile, ms")

    def report(name, messages, times):
        length = f"{mean(map(len, messages)):.0f}"
        row(name, length, len(times), median(times[:, 0]), np.percentile(times[:, 0], 99))

    def measure(name, user, messages, personal=False):
        # A model of its own, so that no run finds another's predictions in the cache.
        model = open_model(model_path("en"))
        speller = AdaptiveSpeller(PersonalModel(model, history) if personal else model, user)
        times = question_times(speller, user, messages)
        report(name, messages, times)
        return times

    measure("S3", USERS["S3"], lines)
    times = measure("S3, ten messages in one", USERS["S3"], joined)
    report("The first tenth of those", joined, times[times[:, 1] <= 0.1])
    report("The last tenth of those", joined, times[times[:, 1] > 0.9])
    measure("S3, with a full personal model", USERS["S3"], lines, personal=True)
    measure("Eight targets", even_user(8, 0.95), lines)


def costs():
    lines = development_lines()
    search_costs(lines[:15])
    question_costs(lines)


PARTS = {
    "costs": costs,
    "paper": reproduce_paper,
    "rates": rates,
    "targets": other_target_counts,
    "languages": other_languages,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
