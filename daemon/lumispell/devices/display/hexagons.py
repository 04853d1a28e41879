"""Paints Hex-o-Spell: six hexagons round an arrow."""

import math

import pygame
from pygame import Vector2

from lumispell.core.question import Question
from lumispell.core.scene import Arrow, Scene
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas, highlight
from lumispell.devices.display.text_layout import write_to_fit

_SHORTEST_ARROW = 0.45
"""As a share of its full length, so that its direction can always be seen."""
_MOST_STRETCH = 1.8
"""Width over height, beyond which the shapes no longer look like hexagons."""


def pointed_at(arrow: Arrow | None) -> int | None:
    return None if arrow is None else round(6 * arrow.angle) % 6


def paint_hexagons(
    sheet: ScaledCanvas, scene: Scene, question: Question, stage: pygame.Rect
) -> None:
    """On a wide screen the figure is stretched sideways, which makes room for larger labels."""
    down = min(stage.height / (3 * math.sqrt(3)), stage.width / 5)
    radius = Vector2(min(stage.width / 5, _MOST_STRETCH * down), down)
    sheet.picture.dial = _centred(Vector2(stage.center), radius * 1.9)
    for target in range(6):
        label = question.options[target].label if target < len(question.options) else ""
        centre = stage.center + _towards(target / 6, radius) * math.sqrt(3)
        corners = [centre + _towards((corner + 0.5) / 6, radius) * 0.95 for corner in range(6)]
        colour = highlight(scene, target)
        pointed = target == pointed_at(scene.arrow)
        fill = palette.OUTLINE if pointed else palette.PANEL
        pygame.draw.polygon(sheet.canvas, colour or fill, corners)
        edge = colour or (palette.CUE if pointed else palette.OUTLINE)
        pygame.draw.aalines(sheet.canvas, edge, True, corners)
        box = _centred(centre, Vector2(1.2 * radius.x, 1.4 * radius.y))
        sheet.picture.targets[target] = box
        ink = palette.BLACK if colour else palette.TEXT
        write_to_fit(sheet.canvas, label, box, sheet.px(54), ink)
    pygame.draw.aacircle(sheet.canvas, palette.CUE, stage.center, down / 8)


def arrow_triangles(arrow: Arrow, dial: pygame.Rect) -> list[tuple[Vector2, Vector2, Vector2]]:
    """The shaft and the head. At full length the tip reaches the hexagon that it selects."""
    centre, reach = Vector2(dial.center), _towards(arrow.angle, Vector2(dial.size) / 2)
    tip = centre + reach * (_SHORTEST_ARROW + (1 - _SHORTEST_ARROW) * arrow.length)
    along = reach.normalize() * dial.height / 7
    neck, side = tip - along, along.rotate(90) / 4
    return [
        (centre + side, centre - side, neck + side),
        (centre - side, neck - side, neck + side),
        (neck + 3 * side, neck - 3 * side, tip),
    ]


def _towards(turns: float, radius: Vector2) -> Vector2:
    angle = 2 * math.pi * turns
    return Vector2(radius.x * math.sin(angle), -radius.y * math.cos(angle))


def _centred(centre: Vector2, size: Vector2) -> pygame.Rect:
    return pygame.Rect(centre - size / 2, size)
