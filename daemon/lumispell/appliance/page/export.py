"""The transcript as a file to keep."""

import codecs
import csv
import io
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import IO

Messages = Iterable[Mapping[str, str]]


def as_csv(messages: Messages) -> bytes:
    return _in_memory(write_csv, messages)


def as_text(messages: Messages) -> bytes:
    return _in_memory(write_text, messages)


def write_csv(messages: Messages, file: IO[bytes]) -> None:
    """With a byte-order mark, by which Excel knows UTF-8.

    The text comes first because only there do its quotes still hold for a spreadsheet that splits
    at semicolons.
    """
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), quoting=csv.QUOTE_ALL)
    writer.writerow(("text", "kind", "time"))
    writer.writerows(
        (inert(message["text"]), inert(message["kind"]), moment(message["time"]))
        for message in _with_questions(messages)
    )


def write_text(messages: Messages, file: IO[bytes]) -> None:
    file.write(codecs.BOM_UTF8)
    for row in _with_questions(messages):
        line = _one_line(f"{row['time']}  {row['kind']:<7}  {row['text']}")
        file.write(f"{line}\r\n".encode())


def _in_memory(write: Callable[[Messages, IO[bytes]], None], messages: Messages) -> bytes:
    file = io.BytesIO()
    write(messages, file)
    return file.getvalue()


def _with_questions(messages: Messages) -> Messages:
    """A carer's question gets a line of its own, before its answer."""
    for message in messages:
        if question := message.get("question"):
            yield {**message, "kind": "asked", "text": question}
        yield message


def inert(text: str) -> str:
    """A spreadsheet may take whatever does not start with a letter for a formula or a number."""
    line = _one_line(text)
    return line if line.lstrip("¿¡")[:1].isalpha() else f"'{line}"


def moment(time: str) -> str:
    """The local time without its zone, which is the form that a spreadsheet reads as a date."""
    try:
        return datetime.fromisoformat(time).replace(tzinfo=None).isoformat(" ", "seconds")
    except ValueError:
        return inert(time)


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
