"""The way of drawing for graphics cards, run on SDL's own renderer, against the plain way."""

import numpy as np
import pygame
import pytest
from pygame._sdl2.video import Renderer

from lumispell.devices.display.accelerated_output import AcceleratedOutput
from lumispell.devices.display.overlay import compose
from lumispell.devices.display.painter import paint
from lumispell.devices.display.software_output import SoftwareOutput
from tests.support.scenes import SCENES


def drawn(make_output, scene):
    pygame.display.init()
    window = pygame.Window(size=(480, 320))
    output = make_output(window)
    canvas = output.canvas()
    picture = paint(canvas, scene, vertical=False, lamps=True)
    output.load(canvas, picture)
    for levels in ({0: 1.0, 2: 0.5}, {1: 0.3, 2: 0.0}):
        output.draw(compose(scene, picture, levels))
    pixels = pygame.surfarray.array3d(output.capture()).astype(int)
    del output
    window.destroy()
    pygame.display.quit()
    return pixels


@pytest.mark.parametrize("name", ["ranges", "cue", "matrix", "hexagons", "rest", "demo"])
def test_both_ways_give_the_same_picture(name):
    plain = drawn(SoftwareOutput, SCENES[name])
    tinted = drawn(
        lambda window: AcceleratedOutput(window, Renderer(window, accelerated=0)), SCENES[name]
    )
    # They round the edges of the arrow and the progress bar differently.
    assert (np.abs(plain - tinted).max(axis=2) > 2).mean() < 0.002
