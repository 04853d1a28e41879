"""Bits a character, size, speed and memory of the language models. Takes about two minutes."""

import resource
import subprocess
import sys
import time
import tracemalloc

import numpy as np

from lumispell.language.alphabet import alphabet_for
from lumispell.language.model import open_model
from lumispell.language.packaged import model_path, packaged_model
from lumispell.language.personal import MOST_CHARACTERS, PersonalModel
from lumispell.language.scoring import bits_per_char
from lumispell.language.training import TrainingSettings, train
from lumispell.storage.corpus import read_lines
from lumispell.storage.packaged_texts import read_packaged_texts
from tests.benchmarks.tables import table
from tests.support.data import DATA

TEXT = DATA / "text"
NAMES = ["rosalind", "okonkwo", "siobhan", "baclofen", "przemek"]
RESIDENT = """
import re, sys, pathlib
from lumispell.language.packaged import packaged_model
def resident():
    return int(re.search(r"VmRSS:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
lines, before = sys.stdin.read().splitlines(), resident()
model = packaged_model()
opened = resident()
for line in lines:
    for done in range(len(line)):
        model.predict(line[:done])
print(opened - before, resident() - before)
"""


def cpu_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def english(dev):
    lines, examples = read_packaged_texts(TEXT, "en")
    seen = {*examples, *lines}
    unseen = [line for line in dev if line not in seen]
    alphabet = alphabet_for("en")
    plain = TrainingSettings(order=9, discount=0.9, concentration=0.5)

    def row(name, model):
        size = f"{len(model.data) / 1e6:.2f}"
        return name, size, bits_per_char(model, dev), bits_per_char(model, unseen)

    start = time.process_time()
    rebuilt = train(lines, alphabet, examples=examples)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(
        f"Training on {sum(map(len, lines + examples)):,} characters: {seconds:.0f} s of CPU and "
        f"{peak / 2**20:.1f} GB. Same bytes as packaged: {rebuilt.data == packaged_model().data}\n"
    )
    table(
        ("English", "MB", f"All {len(dev)} lines", f"The {len(unseen)} in no training text"),
        row("Plain PPM, order 9, texts pooled", train(lines + examples, alphabet, plain)),
        row("Packaged", packaged_model()),
        row(
            "Packaged, before pruning",
            train(lines, alphabet, TrainingSettings(most_bytes=1 << 28), examples),
        ),
    )


def held_out(language):
    lines = read_packaged_texts(TEXT, language).lines
    rest = [line for number, line in enumerate(lines) if number % 100]
    bits = bits_per_char(train(rest, alphabet_for(language)), lines[::100])
    return language, f"{model_path(language).stat().st_size / 1e6:.2f}", bits


def personal(dev):
    base = packaged_model()
    history, ordinary = dev[::2], dev[1::2]
    earlier = [f"where is {name}" for name in NAMES]
    named = [frame.format(name) for name in NAMES for frame in ("ask {} to come", "i need {} now")]
    models = {
        "Nothing": base,
        "Five names, listed": PersonalModel(base, [], NAMES),
        "Five names, each written once": PersonalModel(base, earlier),
        f"Those, and {len(history)} other messages": PersonalModel(base, history + earlier),
    }
    table(
        ("Learnt", "New messages with the names", f"{len(ordinary)} ordinary messages"),
        *[
            (name, bits_per_char(m, named), bits_per_char(m, ordinary))
            for name, m in models.items()
        ],
    )


def costs(dev):
    path = model_path("en")
    starts = [line[:done] for line in dev for done in range(len(line))]
    padded = [" ".join(dev[:100]) + " " + start for start in starts]
    history = read_lines(TEXT / "en/aac-train.txt", alphabet_for("en"))

    def per_call(predictor, messages):
        seconds = cpu_seconds(lambda: [predictor.predict(message) for message in messages])
        return f"{1e6 * seconds / len(messages):.1f} µs"

    def median_ms(work):
        return f"{1e3 * np.median([cpu_seconds(work) for _ in range(9)]):.1f} ms"

    def full():
        return PersonalModel(base, history)

    base = open_model(path)
    tracemalloc.start()
    learnt = full()
    for start in starts:
        learnt.predict(start)
    heap = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    child = [sys.executable, "-c", RESIDENT]
    opened, used = map(int, subprocess.check_output(child, input="\n".join(dev), text=True).split())
    letters = len(base.alphabet.letters) + 1
    extras = np.mean([base.predict(start)[letters:-1].sum() for start in starts])
    table(
        ("Cost", "Measured"),
        ("Mean share of digits and punctuation", f"{extras:.2%}"),
        ("Open and check a model", median_ms(lambda: open_model(path))),
        ("Predict along new messages", per_call(open_model(path), starts)),
        (f"The same after {len(padded[0]):,} characters", per_call(open_model(path), padded)),
        ("Predict from the cache", per_call(open_model(path), starts[:100] * 1000)),
        (f"Build a personal model of {MOST_CHARACTERS:,} characters", median_ms(full)),
        ("Predict with it along new messages", per_call(full(), starts)),
        ("Resident memory added by opening", f"{opened / 1024:.1f} MB"),
        ("The same after use, with the mapped file", f"{used / 1024:.1f} MB"),
        ("Heap of a full personal model and all caches", f"{heap / 2**20:.1f} MB"),
    )


def main():
    dev = read_lines(TEXT / "en/aac-dev.txt", alphabet_for("en"))
    costs(dev)
    personal(dev)
    english(dev)
    table(("Language", "MB", "Every hundredth line, held out"), held_out("de"), held_out("es"))


if __name__ == "__main__":
    main()
