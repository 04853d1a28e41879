"""Writes a recording from a thread of its own, so that a slow or full card holds nothing up."""

import logging
import threading
import time
from collections import deque
from itertools import chain, islice, repeat

from lumispell.core.signals import Annotation
from lumispell.storage.recordings.bdf_file import BdfFile

_log = logging.getLogger(__name__)

_THREAD_NAME = "recording"
_MOST_WAITING_BYTES = 2 << 20
"""About five minutes of 8 channels at 250 Hz."""
_MOST_WAITING_ANNOTATIONS = 5000
"""Over five minutes of P300 flashes."""
_RECORDS_A_WRITE = 64
"""So that a backlog is written in pieces of under a megabyte."""
_RETRY_SECONDS = 1.0


def finish_writing() -> None:
    """Wait until every recording that has been closed is on the card, or has failed."""
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join()


class WriterThread:
    """Writes records and annotations to the card, off the loop.

    What it is handed waits in bounded queues. After a fault it tries again every second.
    """

    def __init__(self, file: BdfFile, rate: int, blank: bytes) -> None:
        """`blank` is a record of lost samples, for annotations that outlast the last real one."""
        self.fault = ""
        self.waiting_bytes = 0
        self._file = file
        self._start = rate, time.localtime()
        self._blank = blank
        self._records: deque[tuple[bytes, int]] = deque()
        self._annotations: deque[Annotation] = deque()
        self._sidecar: bytes | None = None
        self._closing = False
        self._changed = threading.Condition()
        # Not a daemon thread: the process must not end with records unwritten.
        self._thread = threading.Thread(target=self._work, name=_THREAD_NAME)
        self._thread.start()

    @property
    def full(self) -> bool:
        return self.waiting_bytes > _MOST_WAITING_BYTES

    def add_records(self, signals: bytes, repeats: int = 1) -> None:
        with self._changed:
            self._records.append((signals, repeats))
            self.waiting_bytes += len(signals)
            self._changed.notify()

    def add_annotation(self, annotation: Annotation) -> None:
        with self._changed:
            if len(self._annotations) < _MOST_WAITING_ANNOTATIONS:
                self._annotations.append(annotation)

    def set_sidecar(self, content: bytes) -> None:
        with self._changed:
            self._sidecar = content

    def close(self, patience: float) -> None:
        """If the card takes longer than `patience`, the writing goes on behind."""
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join(patience)

    def _work(self) -> None:
        last_round = False
        while not last_round:
            with self._changed:
                self._changed.wait_for(
                    lambda: self._closing or (self._records and not self.fault), _RETRY_SECONDS
                )
                last_round = self._closing or not threading.main_thread().is_alive()
            try:
                self._write_waiting(last_round)
                self.fault = ""
            except OSError as error:
                fault = (
                    f"cannot write the recording: {error.strerror}; make room, or check the card"
                )
                if fault != self.fault:
                    _log.warning("%s", fault)
                self.fault = fault
        self._file.close()

    def _write_waiting(self, last_round: bool) -> None:
        self._file.start(*self._start)
        while self._records or (last_round and self._annotations):
            if not self._records:
                self.add_records(self._blank)
            with self._changed:
                every = chain.from_iterable(repeat(*entry) for entry in self._records)
                signals = list(islice(every, _RECORDS_A_WRITE))
                waiting = list(self._annotations)
            self._drop_written(len(signals), self._file.append(signals, waiting))
            self._write_beside()
        self._write_beside()

    def _write_beside(self) -> None:
        self._file.write_events()
        if (content := self._sidecar) is not None:
            self._file.write_sidecar(content)
            with self._changed:
                if self._sidecar is content:
                    self._sidecar = None

    def _drop_written(self, records: int, annotations: int) -> None:
        with self._changed:
            for _ in range(annotations):
                self._annotations.popleft()
            while records:
                signals, repeats = self._records.popleft()
                if repeats > records:
                    self._records.appendleft((signals, repeats - records))
                    break
                records -= repeats
                self.waiting_bytes -= len(signals)
