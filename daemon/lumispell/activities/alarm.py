"""The alarm that tells a carer that the person has no way to call for help."""

from enum import StrEnum


class AlarmCause(StrEnum):
    """Why the person cannot call."""

    FAULT = "fault"
    ELECTRODES = "electrodes"
    PAUSED = "paused"
    STOPPED = "stopped"
    WARNING = "warning"
    UNCALIBRATED = "uncalibrated"


FAULT_SECONDS = 30.0
"""A device that can mend itself does so within 10 s, and nobody should be woken for that."""
HOLD_SECONDS = 300.0
"""For what a carer did, such as a pause: time for a wash or a turn, but not to forget it."""
_STEADY_SECONDS = 10.0
"""Faults closer together than this leave no time to call, and so count as one."""
_BACK_IN_USE_SECONDS = 120.0
"""Long enough to take the headset off after saying so, and to put it on without an alarm."""

_FAULTS = (AlarmCause.FAULT, AlarmCause.ELECTRODES)


class CannotCallAlarm:
    """Sounds once a cause has lasted, until it is mended or acknowledged."""

    def __init__(self) -> None:
        self.cause: AlarmCause | None = None
        """Why the person cannot call at this moment, however briefly."""
        self.sounding: AlarmCause | None = None
        self.off_on_purpose = False
        """A carer has said that the speller is out of use. That ends once it is in use again."""
        self._acknowledged = False
        self._since: float | None = None
        self._fault_since: float | None = None
        self._last_fault = float("-inf")
        self._able_since: float | None = None

    def acknowledge(self) -> None:
        """Silence it until the person can call again. Before it sounds, this does nothing."""
        if self.sounding:
            self._acknowledged, self.sounding = True, None

    def excuse(self, off: bool) -> None:
        """Begin or end a time in which the speller is out of use on purpose."""
        self.off_on_purpose, self._acknowledged = off, False
        self._since = self._fault_since = self._able_since = None

    def update(self, now: float, cause: AlarmCause | None) -> None:
        """Take this turn's cause, or None if the person can call."""
        self.cause = cause
        if cause in _FAULTS:
            self._last_fault = now
            self._fault_since = now if self._fault_since is None else self._fault_since
        elif now - self._last_fault >= _STEADY_SECONDS:
            self._fault_since = None
        if cause is None:
            self._while_able(now)
        else:
            self._while_unable(now, cause)
        if self.off_on_purpose or self._acknowledged:
            self.sounding = None

    def _while_able(self, now: float) -> None:
        self._since = None
        self._able_since = now if self._able_since is None else self._able_since
        if self._fault_since is None:
            self.sounding, self._acknowledged = None, False
        if now - self._able_since >= _BACK_IN_USE_SECONDS:
            self.off_on_purpose = False

    def _while_unable(self, now: float, cause: AlarmCause) -> None:
        self._able_since = None
        self._since = now if self._since is None else self._since
        faulty_for = 0.0 if self._fault_since is None else now - self._fault_since
        due = faulty_for >= FAULT_SECONDS if cause in _FAULTS else now - self._since >= HOLD_SECONDS
        self.sounding = cause if due else None
