"""Runs a search beside the calling thread, which is then free to notice Ctrl-C."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core

Answer = TypeVar("Answer")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `result` is the best that it had found."""

    def __init__(self, result: Any) -> None:
        super().__init__("stopped; this exception's `result` is the best so far")
        self.result = result


def run(search: Callable[[_core.StopFlag], Answer], finishes_early: bool = True) -> Answer:
    """After Ctrl-C, waits for the best so far. A second leaves the search to end by itself."""
    stop, done = _core.StopFlag(), threading.Event()
    answers: list[Answer] = []
    failures: list[BaseException] = []

    def work() -> None:
        try:
            answers.append(search(stop))
        except BaseException as failure:
            failures.append(failure)
        finally:
            done.set()

    def wait() -> None:
        # The signal may reach another thread, which would not end an endless wait.
        while not done.wait(0.1):
            pass

    try:
        threading.Thread(target=work, name="firmgrid").start()
        wait()
    except KeyboardInterrupt:
        stop.set()
        if finishes_early:
            wait()
        if not answers:
            raise
        raise Interrupted(answers[0]) from None
    if failures:
        raise failures[0]
    return answers[0]
