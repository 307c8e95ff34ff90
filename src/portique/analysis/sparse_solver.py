"""Loading rslab, whose allocator crashes a later thread once the thread that loaded it has ended."""

from concurrent.futures import Future
from functools import cache
from threading import Event, Thread, current_thread, main_thread
from typing import Any


@cache
def sparse_solver() -> Any:
    """The module, or None where it cannot be loaded. Off the main thread, it gets a thread that never ends."""
    loaded: Future[Any] = Future()

    def load() -> None:
        try:
            import rslab
        except ImportError:
            loaded.set_result(None)
        except BaseException as error:
            loaded.set_exception(error)
        else:
            loaded.set_result(rslab)

    def keep() -> None:
        load()
        Event().wait()

    if current_thread() is main_thread():
        load()
    else:
        Thread(target=keep, name="rslab keeper", daemon=True).start()
    return loaded.result()
