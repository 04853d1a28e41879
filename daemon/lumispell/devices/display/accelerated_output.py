"""Frames on a graphics card: a picture is uploaded once, and each frame only tints its lamps."""

import pygame
from pygame._sdl2.video import Renderer, Texture

from lumispell.devices.display.overlay import Overlay
from lumispell.devices.display.screen_layout import Lamp, ScreenLayout


class AcceleratedOutput:
    """Draws frames with a graphics card, in step with the screen."""

    vsync = True

    def __init__(self, window: pygame.Window, renderer: Renderer) -> None:
        self._window = window
        self._renderer = renderer
        self._backdrop: Texture | None = None
        self._lamps: dict[int, tuple[Texture, pygame.Rect]] = {}
        self._insets: dict[pygame.Surface, Texture] = {}

    def canvas(self) -> pygame.Surface:
        # A small board has little graphics memory, so the old textures go before the new come.
        self._backdrop, self._lamps = None, {}
        return pygame.Surface(self._window.size, depth=32)

    def load(self, canvas: pygame.Surface, picture: ScreenLayout) -> None:
        self._backdrop = Texture.from_surface(self._renderer, canvas)
        self._lamps = {at: (self._texture(lamp), lamp.place) for at, lamp in picture.lamps.items()}

    def draw(self, frame: Overlay) -> None:
        if self._backdrop is not None:
            self._backdrop.draw()
        for target, grey in frame.greys.items():
            texture, place = self._lamps[target]
            texture.color = (grey, grey, grey)
            texture.draw(None, place)
        for colour, corners in frame.shapes:
            self._renderer.draw_color = colour
            self._renderer.fill_triangle(*corners)
        uploaded, self._insets = self._insets, {}
        for image, place in frame.insets:
            texture = uploaded.get(image) or Texture.from_surface(self._renderer, image)
            self._insets[image] = texture
            texture.draw(None, place)

    def flip(self) -> None:
        self._renderer.present()

    def capture(self) -> pygame.Surface:
        return self._renderer.to_surface()

    def _texture(self, lamp: Lamp) -> Texture:
        image = pygame.Surface(lamp.place.size, depth=32)
        lamp.paint(image, image.get_rect(), 255)
        return Texture.from_surface(self._renderer, image)
