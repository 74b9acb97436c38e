"""Answers Java's calls of a pipeline's functions, in the binary form of docs/coupling.md."""

from __future__ import annotations

import inspect
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

import numpy as np
from numpy.typing import NDArray

from medley._errors import MedleyError

Array = NDArray[np.float64]
LITTLE_ENDIAN = np.dtype("<f8")


@dataclass
class _Function:
    call: Callable[..., object]
    names: set[str] | None  # of the parameters that it takes; None if it takes any
    calls: int = 0
    next_trial: int = 1  # the call that is made twice, to see that it gives the same
    is_repeatable: bool = True


class Functions:
    """The functions of one pipeline, by their keys."""

    def __init__(self) -> None:
        self._all: dict[str, _Function] = {}
        self._failures: dict[str, Exception] = {}
        self._raised = ""
        self._idle = np.random.default_rng(0)
        self._idle_state = self._idle.bit_generator.state

    def add(self, function: Callable[..., object], key: str) -> str:
        """Returns the single word by which Java asks for it."""
        try:
            taken = inspect.signature(function).parameters
            takes_any = any(each.kind is each.VAR_KEYWORD for each in taken.values())
            names = None if takes_any else set(taken)
        except ValueError:
            names = None
        word = "_".join(key.split())
        self._all[word] = _Function(function, names)
        return word

    def failure_in(self, message: str) -> Exception | None:
        """Returns the exception that made a run fail. Medley recovers from some, as in trials."""
        return next((error for said, error in self._failures.items() if said in message), None)

    def with_exception(self, message: str) -> str:
        """Quotes the last exception, since a fit takes one to mean that a draw is impossible."""
        return message + self._raised

    def warnings(self) -> list[str]:
        return [
            f"{key} gives different results for the same arguments, so the result may be wrong."
            ' Keep nothing between calls. A model must draw its noise from rng, with "stochastic":'
            " True, and an operator must add none."
            for key, function in self._all.items() if not function.is_repeatable
        ]

    def answer(self, header: list[str], source: io.BufferedIOBase, sink: IO[bytes]) -> None:
        key, width, noisy, verb, members, variables, *rest = header
        first_name = 3 if verb == "advance" else 1
        names = rest[first_name:]
        rows = np.empty((int(variables) + len(names), int(members)), LITTLE_ENDIAN)
        if source.readinto(rows.data.cast("B")) != rows.nbytes:
            return

        def evaluate(given: Array) -> Array:
            values = self._call(key, noisy == "true", rest[:first_name], names, given)
            return _rows_of(values, (int(members), int(width)), key)

        try:
            answer = self._watched(key, evaluate, rows)
        except Exception as error:
            said = " ".join(f"{type(error).__name__}: {error}".split())[:300].strip()
            if len(self._failures) >= 100:
                self._failures.pop(next(iter(self._failures)))
            self._failures[said] = error
            self._raised = f"\n  Medley passed over exceptions in {key}. The last was {said}"
            sink.write(f"raised {said}\n".encode(errors="replace"))
        else:
            sink.write(b"ok\n")
            sink.write(answer.data)
            sink.write(b"end\n")
        sink.flush()

    def _watched(self, key: str, evaluate: Callable[[Array], Array], rows: Array) -> Array:
        """Makes ever fewer calls twice, which finds noise or a memory that Medley cannot see."""
        if key not in self._all:
            raise MedleyError(f"{key} is no function: give the function itself, in a dict")
        function = self._all[key]
        function.calls += 1
        if function.calls < function.next_trial:
            return evaluate(rows)
        function.next_trial *= 4
        trial = evaluate(rows.copy()).copy()
        answer = evaluate(rows)
        function.is_repeatable &= np.allclose(trial, answer, rtol=1e-9, atol=0, equal_nan=True)
        return answer

    def _call(
        self, key: str, noisy: bool, times: list[str], names: list[str], rows: Array
    ) -> object:
        function = self._all[key]
        variables = len(rows) - len(names)
        parameters = {
            name: row for name, row in zip(names, rows[variables:])
            if function.names is None or name in function.names
        }
        state = rows[:variables].T
        if len(times) == 1:
            return function.call(state, float(times[0]), **parameters)
        random = np.random.default_rng(int(times[2])) if noisy else self._idle
        values = function.call(state, float(times[0]), float(times[1]), random, **parameters)
        if not noisy and random.bit_generator.state != self._idle_state:
            self._idle_state = random.bit_generator.state
            raise MedleyError(f'{key} draws random numbers, so its model needs "stochastic": True')
        return values


def _rows_of(values: object, shape: tuple[int, int], key: str) -> Array:
    array = np.asarray(values)
    if array.shape == shape[:1] and shape[1] == 1:
        array = array[:, None]
    if array.shape != shape or array.dtype.kind not in "fiub":
        found = "None" if values is None else f"{array.dtype} of shape {array.shape}"
        raise MedleyError(f"{key} must return numbers of shape {shape}, a row a member: {found}")
    if hasattr(values, "filled") and hasattr(values, "mask"):
        # Under a masked array's mask lie numbers that mean nothing.
        array = np.where(values.mask, np.nan, np.asarray(values)).reshape(shape)
    return np.ascontiguousarray(array.T, LITTLE_ENDIAN)
