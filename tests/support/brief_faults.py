"""A device that fails briefly, again and again."""

from lumispell.devices.device import Device


class BriefFaults(Device):
    problem_source = "headset"

    def __init__(self, every, seconds=0.25):
        self._every, self._seconds = every, seconds

    def poll(self, now):
        self.problem = "Check the headset." if now % self._every < self._seconds else ""
        return ()
