"""Redraws the pictures: run `python -m hardware.draw` at the top of the checkout."""

import tomllib
from pathlib import Path

import matplotlib

from hardware.draw.layouts import electrodes, panel_and_glasses
from hardware.draw.schematic import schematic
from hardware.draw.wiring import wiring
from lumispell.devices.leds.printed_card import draw_card
from lumispell.language.alphabet import alphabet_for

HARDWARE = Path(__file__).resolve().parents[1]


def main() -> None:
    matplotlib.use("svg")
    # Text stays text, and the same source gives the same file.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "lumispell"})
    pins = {
        pin["name"]: pin
        for pin in tomllib.loads((HARDWARE / "pins.toml").read_text("utf-8"))["pin"]
    }
    figures = {
        "schematic": schematic(pins),
        "wiring": wiring(pins),
        "panel-and-glasses": panel_and_glasses(),
        "electrodes": electrodes(),
    }
    for name, figure in figures.items():
        path = HARDWARE / "images" / f"{name}.svg"
        figure.savefig(path, bbox_inches="tight", metadata={"Date": None, "Creator": None})
    (HARDWARE / "images/card.svg").write_text(draw_card(alphabet_for("en")), "utf-8")


if __name__ == "__main__":
    main()
