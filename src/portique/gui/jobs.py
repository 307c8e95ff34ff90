"""Work off the window's thread. A new job cancels the last, and a stale answer is dropped."""

import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from portique.model.progress import Progress


class Cancelled(Exception):
    pass


class Worker(QObject):
    finished = Signal(object)  # a Future: result() gives the answer or raises the failure
    progressed = Signal(str, float)
    _done = Signal(object, object)
    _step = Signal(object, str, float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool, self._stop = ThreadPoolExecutor(max_workers=1, thread_name_prefix="portique"), Event()
        # At the default 5 ms, the window waits that long for a busy worker after each of its calls into numpy or Qt.
        sys.setswitchinterval(0.0005)
        self.busy = self._closed = False
        self._done.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._step.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def start(self, work: Callable[[Progress], object]) -> None:
        self.cancel()
        if self._closed:
            return
        self._stop = stop = Event()

        def progress(stage: str, done: float) -> None:
            if stop.is_set():
                raise Cancelled
            self._step.emit(stop, stage, done)

        def hand_over(job: Future[Any]) -> None:
            if not stop.is_set():
                self._done.emit(stop, job)

        self.busy = True
        self._pool.submit(lambda: None if stop.is_set() else work(progress)).add_done_callback(hand_over)

    def cancel(self) -> None:
        self._stop.set()
        self.busy = False

    def close(self) -> None:
        self.cancel()
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    def _deliver(self, stop: Event, job: Future[Any]) -> None:
        if not stop.is_set():
            self.busy = False
            self.finished.emit(job)

    def _report(self, stop: Event, stage: str, done: float) -> None:
        if not stop.is_set():
            self.progressed.emit(stage, done)
