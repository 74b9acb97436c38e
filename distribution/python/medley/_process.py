"""One Java process. All that passes goes through its three pipes."""

from __future__ import annotations

import contextlib
import io
import os
import queue
import struct
import subprocess
import sys
import threading
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from medley._errors import MedleyError
from medley._functions import Functions
from medley._launcher import environment, launcher

CALL = b"\0call "
REPLY = b"\0reply\n"
PROGRESS = b"\0progress "
FLUSHED = b"\0flushed"
HEADER = struct.Struct("<ii")  # as in Message.java
BAR_WIDTH = 30
SECONDS_TO_STOP = 70  # on a cluster, Java takes up to a minute to cancel its tasks


class Ended(MedleyError):
    """Java ended before it had replied."""


class Reply(NamedTuple):
    refusal: str  # empty if there is none
    words: list[str]
    numbers: bytes
    output: list[bytes]


def request(words: Sequence[str], numbers: bytes = b"") -> bytes:
    text = "\0".join(words).encode()
    if text.count(0) >= len(words):
        raise MedleyError("a name or a path holds the character 0")
    return HEADER.pack(len(text), len(numbers) // 8) + text + numbers


def surroundings() -> tuple[str, dict[str, str]]:
    """Returns what a process inherits, and passes on to the programs of a pipeline."""
    return os.getcwd(), dict(os.environ)


class Process:
    def __init__(self, command: str = "run") -> None:
        """Takes the command for which the launcher chooses Java's options."""
        self.surroundings = surroundings()
        self.progress = False
        # In a session of its own, it hears of an interrupt only from here, in a notebook too.
        self._java = subprocess.Popen(
            [*launcher(), "--python", command],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=1 << 16,
            env=environment(), start_new_session=True,
        )
        self._sink, self._source, self._errors = (
            cast(io.BufferedRandom, pipe)
            for pipe in (self._java.stdin, self._java.stdout, self._java.stderr)
        )
        self._heard: queue.SimpleQueue[list[bytes]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def has_ended(self) -> bool:
        return self._sink.closed

    def ask(self, message: bytes, functions: Functions) -> Reply:
        """Sends a request, and answers the calls of functions until the reply comes."""
        output: list[bytes] = []
        try:
            with contextlib.suppress(BrokenPipeError, struct.error):
                self._sink.write(message)
                self._sink.flush()
                for line in self._source:
                    if line.endswith(REPLY):
                        length, count = HEADER.unpack(self._source.read(HEADER.size))
                        text, numbers = self._source.read(length), self._source.read(8 * count)
                        if len(text) + len(numbers) == length + 8 * count:
                            refusal, *words = text.decode().split("\0")
                            return Reply(refusal, words, numbers, output)
                    text, called, header = line.partition(CALL)
                    output.append(text)
                    if called:
                        # Medley tries wild states, and itself reports what is not finite.
                        with np.errstate(all="ignore"):
                            functions.answer(header.decode().split(), self._source, self._sink)
        except BaseException:
            # An interrupt leaves the pipes in the midst of a message.
            self.end()
            raise
        self.end()
        raise Ended(f"Java ended with status {self._java.returncode}\n{self._take(1)}".strip())

    def errors(self) -> str:
        """Returns what Java has written to its standard error since the last time."""
        self.ask(request(["flush"]), Functions())
        try:
            return self._take(None)
        except BaseException:
            self.end()
            raise

    def _take(self, seconds: float | None) -> str:
        try:
            return as_text(self._heard.get(timeout=seconds))
        except queue.Empty:
            return ""

    def _listen(self) -> None:
        errors: list[bytes] = []
        shown = ""
        with self._errors:
            for line in self._errors:
                if FLUSHED in line:
                    self._hand_over([*errors, line.partition(FLUSHED)[0]], shown)
                    errors, shown = [], ""
                elif not line.startswith(PROGRESS):
                    errors.append(line)
                elif self.progress:
                    shown = _show(as_text([line[len(PROGRESS):]]), shown)
        self._hand_over(errors, shown)

    def _hand_over(self, errors: list[bytes], shown: str) -> None:
        if shown:
            print("\r" + " " * (len(shown) - 1) + "\r", end="", file=sys.stderr, flush=True)
        self._heard.put(errors)

    def end(self, at_work: bool = True) -> None:
        """Waits until Java has gone. A signal has it save its checkpoint, if it is at work."""
        if at_work:
            self._java.terminate()
        try:
            for pipe in self._sink, self._source:
                with contextlib.suppress(OSError):
                    pipe.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._java.wait(SECONDS_TO_STOP)
        finally:
            self._java.kill()
            self._java.wait()

    def disown(self) -> None:
        """Leaves the process to the parent of a fork. Another thread may have held a buffer."""
        with open(os.devnull, "r+b") as nowhere:
            for pipe in self._sink, self._source, self._errors:
                if not pipe.raw.closed:
                    os.dup2(nowhere.fileno(), pipe.raw.fileno(), inheritable=False)
        self._java.returncode = 0


def _show(report: str, shown: str) -> str:
    number, _, status = report.partition(" ")
    share = float(number)
    bar = "=" * round(share * BAR_WIDTH)
    text = f"\r{share:4.0%} [{bar:{BAR_WIDTH}}] {status}".rstrip().ljust(len(shown))
    # A notebook may store every line, even one that was overwritten.
    if text != shown:
        print(text, end="", file=sys.stderr, flush=True)
    return text


def as_text(lines: list[bytes]) -> str:
    return b"".join(lines).decode(errors="replace").replace("\r\n", "\n").strip()
