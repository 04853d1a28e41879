"""Opens SDL's window, with the best way of drawing that the computer has."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import pygame
from pygame._sdl2 import error as renderer_error
from pygame._sdl2.video import Renderer

from lumispell.devices.display import palette
from lumispell.devices.display.accelerated_output import AcceleratedOutput
from lumispell.devices.display.cable import CONNECTORS, CableMonitor
from lumispell.devices.display.overlay import Overlay
from lumispell.devices.display.screen_layout import ScreenLayout
from lumispell.devices.display.software_output import SoftwareOutput
from lumispell.storage.config import DisplaySettings

SDL_ERRORS = (pygame.error, renderer_error)

_UNSEEN_DRIVERS = ("offscreen", "dummy", "evdev")
_WITHOUT_DESKTOP = "kmsdrm"
_USUAL_REFRESH = 60
"""In hertz, for a screen that does not state its own."""
_GRAPHICS_NODES = ("dri/card*", "dri/render*", "nvidia0", "dxg")
_HINTS = {
    "SDL_NO_SIGNAL_HANDLERS": "1",
    "SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS": "0",
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
    # Or KMSDRM returns from a flip when it is queued, a frame before it is seen.
    "SDL_VIDEO_DOUBLE_BUFFER": "1",
}


def screen_available() -> bool:
    was_started = pygame.display.get_init()
    try:
        _start_video()
    except pygame.error:
        return False
    if not was_started:
        pygame.display.quit()
    return True


class Window:
    """SDL's window and its way of drawing.

    Every method, and every method of `output`, may raise one of `SDL_ERRORS`.
    """

    def __init__(self, settings: DisplaySettings) -> None:
        _start_video()
        self.driver = pygame.display.get_driver()
        self._cable = CableMonitor(CONNECTORS) if self.driver.lower() == _WITHOUT_DESKTOP else None
        try:
            self.nominal_refresh = pygame.display.get_desktop_refresh_rates()[0] or _USUAL_REFRESH
            # Where X has no window manager, nothing would stretch the window to fill the screen.
            whole = pygame.display.get_desktop_sizes()[0]
            self._window = pygame.Window(
                "Lumispell",
                whole if settings.fullscreen else (settings.width, settings.height),
                fullscreen_desktop=settings.fullscreen,
                resizable=not settings.fullscreen,
            )
        except SDL_ERRORS:
            # SDL looks for screens only as it starts.
            pygame.display.quit()
            raise
        self._window.minimum_size = (240, 240)
        pygame.mouse.set_visible(not settings.fullscreen)
        self.output = self._best_output()

    @property
    def size(self) -> tuple[int, int]:
        return self._window.size

    def unplugged(self) -> bool:
        return self._cable is not None and self._cable.pulled()

    def close(self) -> None:
        """The last frame is black, since some screens go on showing it."""
        with suppress(*SDL_ERRORS):
            _black_out(self.output)
        # Textures and the renderer must go before the window that owns them.
        del self.output
        self._window.destroy()
        pygame.display.quit()

    def _best_output(self) -> AcceleratedOutput | SoftwareOutput:
        # With no graphics card OpenGL is emulated, which costs about 100 MB and brings no vsync.
        nodes = (node for pattern in _GRAPHICS_NODES for node in Path("/dev").glob(pattern))
        if self.driver not in _UNSEEN_DRIVERS and (sys.platform != "linux" or any(nodes)):
            with suppress(*SDL_ERRORS):
                renderer = Renderer(self._window, accelerated=1, vsync=True)
                return AcceleratedOutput(self._window, renderer)
        if self.driver == "x11":
            # Or SDL would load OpenGL after all. Wayland and KMSDRM cannot show pixels without it.
            os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
        return SoftwareOutput(self._window)


def _black_out(output: AcceleratedOutput | SoftwareOutput) -> None:
    canvas = output.canvas()
    canvas.fill(palette.BLACK)
    output.load(canvas, ScreenLayout())
    output.draw(Overlay())
    output.flip()


def _start_video() -> None:
    """Video alone: `pygame.init` would also open the sound card and joysticks."""
    for hint, value in _HINTS.items():
        os.environ.setdefault(hint, value)
    if sys.platform == "linux" and "XDG_RUNTIME_DIR" not in os.environ:
        # Wayland cannot work then, and would print an error at every try.
        os.environ.setdefault("SDL_VIDEODRIVER", f"x11,{_WITHOUT_DESKTOP}")
    pygame.display.init()
    driver = pygame.display.get_driver()
    if driver in _UNSEEN_DRIVERS and driver not in os.environ.get("SDL_VIDEODRIVER", ""):
        pygame.display.quit()
        raise pygame.error("no screen was found")
    pygame.display.set_allow_screensaver(False)
