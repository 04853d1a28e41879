"""Turns keys, clicks and touches into reports."""

import pygame

from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Report, Switch
from lumispell.devices.display.screen_layout import ScreenLayout

_DIGITS = (
    (pygame.K_1, pygame.K_KP1), (pygame.K_2, pygame.K_KP2), (pygame.K_3, pygame.K_KP3),
    (pygame.K_4, pygame.K_KP4), (pygame.K_5, pygame.K_KP5), (pygame.K_6, pygame.K_KP6),
    (pygame.K_7, pygame.K_KP7), (pygame.K_8, pygame.K_KP8),
)  # fmt: skip
_TARGET_KEYS = {key: target for target, keys in enumerate(_DIGITS) for key in keys}
_PLAIN_KEYS = {pygame.K_ESCAPE: "stop", pygame.K_q: "quit"}


class Controls:
    """Turns the window's input events into commands.

    A choice takes seconds of gaze, so a tap on a target lasts until its question is over.
    """

    def __init__(self) -> None:
        self._gaze: int | None = None
        self._held = False
        self._answered = False
        self._listening: int | None = None

    def report(self, event: pygame.Event, scene: Scene, picture: ScreenLayout) -> Report | None:
        """`scene` and `picture` are what was on show when the event came."""
        match event.type:
            case pygame.QUIT | pygame.WINDOWCLOSE:
                return Command("quit")
            case pygame.KEYDOWN | pygame.KEYUP if event.key == pygame.K_SPACE:
                return Switch(event.type == pygame.KEYDOWN)
            case pygame.KEYDOWN if _TARGET_KEYS.get(event.key) in picture.targets:
                return self._look(_TARGET_KEYS[event.key])
            case pygame.KEYDOWN:
                return self._press(event.key, scene)
            case pygame.KEYUP if _TARGET_KEYS.get(event.key) == self._gaze:
                self._held = False
            case pygame.MOUSEBUTTONDOWN if event.button == pygame.BUTTON_LEFT:
                for name, place in picture.buttons.items():
                    if place.collidepoint(event.pos):
                        return Command(name)
                return self._point(picture.target_at(event.pos))
            case pygame.MOUSEMOTION if event.buttons[0]:
                return self._point(picture.target_at(event.pos))
            case pygame.MOUSEBUTTONUP if event.button == pygame.BUTTON_LEFT:
                self._held = False
        return None

    def lapse(self, scene: Scene) -> Report | None:
        """Call it on every turn, before `report`: it ends a gaze that has done its work."""
        self._answered |= self._listening is not None and scene.listening != self._listening
        self._listening = scene.listening
        return self._point(None) if self._answered and not self._held else None

    def _press(self, key: int, scene: Scene) -> Report | None:
        if key in _PLAIN_KEYS:
            return Command(_PLAIN_KEYS[key])
        if key in (pygame.K_0, pygame.K_KP0):
            return self._look(None)
        if key not in (pygame.K_RETURN, pygame.K_KP_ENTER):
            # At a stand, a key that does nothing looks like a demo that has hung.
            return Command("unused-key") if scene.commentary else None
        if scene.calling or scene.cannot_call:
            return Command("acknowledge-call")
        if scene.state is State.WARNING:
            return Command("acknowledge-warning")
        return Command("resume") if scene.state is State.PAUSED else None

    def _point(self, target: int | None) -> Report | None:
        return None if target == self._gaze else self._look(target)

    def _look(self, target: int | None) -> Report:
        self._gaze, self._held, self._answered = target, target is not None, False
        return Command("gaze", target)
