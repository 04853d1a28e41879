"""`lumispell model`: train a language model, score one, or rebuild the packaged ones."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.output import Outcome, ProgressBar, warn
from lumispell.core.errors import InputError

if TYPE_CHECKING:
    from lumispell.language.alphabet import Alphabet

_SAMPLED_CHARACTERS = 20_000
"""Enough text for a steady figure, and little enough to be quick."""
_LETTERS_NAMED = 12
"""As many as a message of one line can list."""


def add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)

    train = actions.add_parser("train", help="make a model from text")
    train.add_argument("texts", nargs="+", type=Path, metavar="TEXT", help="one message a line")
    train.add_argument("--output", required=True, type=Path, metavar="FILE")
    train.add_argument("--language", default="en", metavar="CODE", help="default: en")
    train.add_argument("--letters", help="the whole alphabet, in order; built in for en, de and es")
    train.add_argument(
        "--like", type=Path, metavar="FILE", help="a smaller text, closer to what the person says"
    )

    score = actions.add_parser("score", help="measure bits a character on a text")
    score.add_argument("text", type=Path, metavar="FILE", help="one message a line")
    which = score.add_mutually_exclusive_group()
    which.add_argument("--model", type=Path, metavar="FILE", help="default: a packaged model")
    which.add_argument("--language", default="en", metavar="CODE", help="of the packaged model")

    rebuild = actions.add_parser("rebuild", help="make the packaged models again")
    rebuild.add_argument("folder", type=Path, metavar="FOLDER", help="holds en/, de/ and es/")
    rebuild.add_argument("--output", type=Path, metavar="FOLDER", help="default: the package's")


def run(arguments: Namespace) -> Outcome:
    try:
        return {"train": _train, "score": _score, "rebuild": _rebuild}[arguments.action](arguments)
    except MemoryError:
        raise InputError("out of memory; use less text, or a larger computer") from None


def _train(arguments: Namespace) -> Outcome:
    from lumispell.language.alphabet import alphabet_for
    from lumispell.language.scoring import bits_per_char
    from lumispell.language.training import train

    alphabet = alphabet_for(arguments.language, arguments.letters)
    like = [arguments.like] if arguments.like else []
    _check_output(arguments.output, [*arguments.texts, *like])
    lines, examples = _read_all(arguments.texts, alphabet), _read_all(like, alphabet)
    model = train(lines, alphabet, examples=examples, progress=ProgressBar("Training"))
    size = _save(model.data, arguments.output)
    characters = sum(map(len, [*lines, *examples]))
    sample = lines[:: characters // _SAMPLED_CHARACTERS + 1]
    bits = bits_per_char(model, [line[:_SAMPLED_CHARACTERS] for line in sample])
    return Outcome(
        f"Wrote {arguments.output}: {size / 1e6:.2f} MB from {characters:,} characters.\n"
        f"{bits:.2f} bits a character on its own text; score other text for a fair figure.",
        {
            "bits_per_char": bits,
            "measured_on": "training text",
            "characters": characters,
            "bytes": size,
            "letters": alphabet.letters,
        },
    )


def _score(arguments: Namespace) -> Outcome:
    from lumispell.language.model import open_model
    from lumispell.language.packaged import packaged_model
    from lumispell.language.scoring import bits_per_char
    from lumispell.storage.corpus import read_lines

    model = open_model(arguments.model) if arguments.model else packaged_model(arguments.language)
    lines = read_lines(arguments.text, model.alphabet)
    bits, characters = bits_per_char(model, lines, ProgressBar("Scoring")), sum(map(len, lines))
    return Outcome(
        f"{bits:.3f} bits a character over {characters:,} characters",
        {"bits_per_char": bits, "characters": characters, "lines": len(lines)},
    )


def _rebuild(arguments: Namespace) -> Outcome:
    from lumispell.language.alphabet import alphabet_for
    from lumispell.language.folders import LANGUAGES
    from lumispell.language.packaged import model_path
    from lumispell.language.training import train
    from lumispell.language.vocabulary import FILE_NAME, word_list_of
    from lumispell.storage.packaged_texts import read_packaged_texts

    # Everything is read first, so that a missing file leaves all the models as they were.
    gathered = {code: read_packaged_texts(arguments.folder, code) for code in LANGUAGES}
    sizes = {}
    for code, (lines, examples) in gathered.items():
        model = train(lines, alphabet_for(code), examples=examples, progress=ProgressBar(code))
        path = arguments.output / f"{code}.lm" if arguments.output else model_path(code)
        sizes[str(path)] = _save(model.data, path)
        words = path.with_name(f"{code}.{FILE_NAME}" if arguments.output else FILE_NAME)
        _save(word_list_of([*lines, *examples]), words)
    report = (f"Wrote {path}: {size / 1e6:.2f} MB" for path, size in sizes.items())
    return Outcome("\n".join(report), {"bytes": sizes})


def _read_all(paths: Sequence[Path], alphabet: Alphabet) -> list[str]:
    from lumispell.storage.corpus import MOST_BYTES, read_training_text

    lines, characters = [], 0
    for path in paths:
        text = read_training_text(path, alphabet)
        lines += text.lines
        characters += sum(map(len, text.lines))
        if characters > MOST_BYTES:
            raise InputError(f"the texts are over {MOST_BYTES >> 20} MB together; leave some out")
        if text.missing_letters:
            warn(
                f"{path} uses letters that the model will not write "
                f"({text.missing_letters[:_LETTERS_NAMED]}); check --language, or give --letters"
            )
    return lines


def _check_output(path: Path, inputs: Sequence[Path]) -> None:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file; give --output a name such as mine.lm")
        if path.exists() and any(text.exists() and text.samefile(path) for text in inputs):
            raise InputError(f"{path} is one of the texts; give --output another name")
    except OSError as error:
        raise InputError(
            f"cannot use {error.filename}: {error.strerror}; check the path"
        ) from error


def _save(data: bytes, path: Path) -> int:
    """Replace the file, never rewrite it: a running speller may have the old one mapped."""
    from lumispell.storage.durable import write_atomically

    umask = os.umask(0)
    os.umask(umask)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
        # The service runs as another user, and must be able to read it.
        path.chmod(0o666 & ~umask)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another place") from error
    return len(data)
