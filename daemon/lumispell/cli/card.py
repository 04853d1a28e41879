"""`lumispell card`: makes the printable card for LEDs without a display."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lumispell.cli.output import Outcome
from lumispell.core.errors import InputError
from lumispell.language.alphabet import LETTERS, alphabet_for


def add_arguments(parser: ArgumentParser) -> None:
    letters = parser.add_mutually_exclusive_group()
    letters.add_argument("--language", type=str.lower, choices=list(LETTERS), default="en")
    letters.add_argument("--model", type=Path, metavar="FILE", help="take the letters from a model")
    parser.add_argument(
        "--output", type=Path, default=Path("card.svg"), metavar="FILE", help="by default card.svg"
    )


def run(arguments: Namespace) -> Outcome:
    from lumispell.devices.leds.printed_card import OPENING, draw_card
    from lumispell.language.model import open_model

    model, output = arguments.model, arguments.output
    alphabet = open_model(model).alphabet if model else alphabet_for(arguments.language)
    if output.suffix.lower() != ".svg":
        raise InputError(
            f"the card is an SVG picture; give --output a name such as {output.stem}.svg"
        )
    try:
        if output.exists() and not _begins_with(output, OPENING.encode()):
            raise InputError(f"{output} exists and is not a card; choose another --output")
        output.write_text(draw_card(alphabet), encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"cannot write {output}: {error.strerror}; choose another --output"
        ) from error
    return Outcome(
        f"The card is {output}. Open it in a browser and print it on A4, landscape.\n"
        'It goes with speller = "menu" under [spelling] in the config.',
        {"output": str(output), "language": alphabet.language},
    )


def _begins_with(path: Path, opening: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(opening)) == opening
