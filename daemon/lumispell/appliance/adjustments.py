"""Turns a step that the person has asked for into a change of their settings."""

from lumispell.activities.bedside.own_settings import Adjustment
from lumispell.appliance.resolved_config import ResolvedConfig
from lumispell.storage.settings import declared_settings

_STEP = 1.3
"""The factor of one step: a change that can be noticed, and is small enough to live with."""
_LEAST_BRIGHTNESS = 0.2
"""Below this the person might no longer be decoded, and so could not turn it up again."""

_UP = (Adjustment.SLOWER, Adjustment.BRIGHTER, Adjustment.LOUDER)


def changes_for(step: Adjustment, resolved: ResolvedConfig, brightness: float) -> dict[str, object]:
    """The new values by key. None is needed for a pause that follows the person by itself."""
    config = resolved.config
    if step in (Adjustment.HIDE_DRAFT, Adjustment.SHOW_DRAFT):
        return {"bedside.private_draft": step is Adjustment.HIDE_DRAFT}
    if step in (Adjustment.DIMMER, Adjustment.BRIGHTER):
        return _stepped("lights.brightness", brightness, step, min(brightness, _LEAST_BRIGHTNESS))
    if step in (Adjustment.QUIETER, Adjustment.LOUDER):
        return _stepped("voice.volume", config.voice.volume, step)
    if not resolved.way_in.flickers:
        return _stepped("hex.turn_seconds", config.hex.turn_seconds, step)
    if config.spelling.follows_pace:
        return {}
    return _stepped("spelling.reading_seconds", config.spelling.reading_seconds, step)


def _stepped(key: str, value: float, step: Adjustment, least: float = 0.0) -> dict[str, object]:
    bounds = declared_settings()[key].bounds
    assert bounds is not None
    wanted = round(value * _STEP if step in _UP else value / _STEP, 2)
    return {key: min(max(wanted, least, bounds.low), bounds.high)}
