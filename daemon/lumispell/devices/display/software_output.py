"""Frames without a graphics card: drawn on the window's own pixels, of which no copy is kept."""

from collections.abc import Mapping

import pygame

from lumispell.devices.display.overlay import Overlay
from lumispell.devices.display.screen_layout import ScreenLayout


class SoftwareOutput:
    """Draws frames with the processor alone, and with no vsync."""

    vsync = False

    def __init__(self, window: pygame.Window) -> None:
        self._window = window
        self._picture = ScreenLayout()
        self._under_lamps: dict[int, pygame.Surface] = {}
        self._lit_lamps: dict[int, tuple[int, pygame.Surface | None]] = {}
        """Each lamp's last grey, with its pixels once that grey has come a second time."""
        self._greys: Mapping[int, int] = {}
        self._under_shapes: list[tuple[pygame.Surface, pygame.Rect]] = []

    def canvas(self) -> pygame.Surface:
        self._under_lamps, self._greys, self._under_shapes = {}, {}, []
        return self._window.get_surface()

    def load(self, canvas: pygame.Surface, picture: ScreenLayout) -> None:
        # A keyboard's keys stay the same from question to question, and so keep their pixels.
        self._lit_lamps = {
            target: lit
            for target, lit in self._lit_lamps.items()
            if picture.lamps.get(target) == self._picture.lamps[target]
        }
        self._picture = picture

    def draw(self, frame: Overlay) -> None:
        pixels, lamps = self._window.get_surface(), self._picture.lamps
        pixels.blits(reversed(self._under_shapes))
        self._under_shapes = []
        for target in self._greys.keys() - frame.greys.keys():
            pixels.blit(self._under_lamps[target], lamps[target].place)
        for target, grey in frame.greys.items():
            if grey != self._greys.get(target):
                self._light(pixels, target, grey)
        self._greys = frame.greys
        for colour, corners in frame.shapes:
            first, *others = (pygame.Rect(corner, (1, 1)) for corner in corners)
            place = first.unionall(others)
            self._under_shapes.append((_patch(pixels, place), place))
            pygame.draw.polygon(pixels, colour, corners)
        for image, place in frame.insets:
            if image.get_flags() & pygame.SRCALPHA:
                self._under_shapes.append((_patch(pixels, place), place))
            pixels.blit(image, place)

    def flip(self) -> None:
        self._window.flip()

    def capture(self) -> pygame.Surface:
        return self._window.get_surface().copy()

    def _light(self, pixels: pygame.Surface, target: int, grey: int) -> None:
        """A code lights each key alike every time, and copying costs far less than lettering."""
        lamp = self._picture.lamps[target]
        last_grey, image = self._lit_lamps.get(target, (None, None))
        if target not in self._under_lamps:
            self._under_lamps[target] = _patch(pixels, lamp.place)
        if grey == last_grey and image is not None:
            pixels.blit(image, lamp.place)
            return
        lamp.paint(pixels, lamp.place, grey)
        self._lit_lamps[target] = grey, _patch(pixels, lamp.place) if grey == last_grey else None


def _patch(pixels: pygame.Surface, place: pygame.Rect) -> pygame.Surface:
    patch = pygame.Surface(place.size, 0, pixels)
    patch.blit(pixels, (0, 0), place)
    return patch
