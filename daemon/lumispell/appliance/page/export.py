"""The transcript as a file to keep."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import datetime

Messages = Iterable[Mapping[str, str]]


def as_csv(messages: Messages) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8.

    The text comes first because only there do its quotes still hold for a spreadsheet that splits
    at semicolons.
    """
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    columns = ("text", "kind", "time")
    writer.writerow(columns)
    writer.writerows(
        (inert(message["text"]), inert(message["kind"]), moment(message["time"]))
        for message in _with_questions(messages)
    )
    return file.getvalue().encode("utf-8-sig")


def as_text(messages: Messages) -> bytes:
    rows = _with_questions(messages)
    lines = (f"{row['time']}  {row['kind']:<7}  {row['text']}" for row in rows)
    return "".join(f"{_one_line(line)}\r\n" for line in lines).encode("utf-8-sig")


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
