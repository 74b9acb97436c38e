"""Has Java run a command of the command line, and turns what it says into Python's terms."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import dataclass

import numpy as np

from medley._errors import MedleyError
from medley._pipeline import Staging
from medley._process import as_text, request
from medley._session import SESSION


@dataclass
class Printed:
    output: str
    warnings: list[str]


def call(arguments: list[str], staging: Staging, progress: bool | None) -> Printed:
    """Runs a command, answers its calls of functions, and raises the cause if it fails."""
    folder = "" if staging.has_own_file else os.getcwd()
    if progress is None:
        progress = sys.stderr.isatty() or "ipykernel" in sys.modules
    with SESSION.borrow(arguments[0]) as java:
        java.progress = progress
        reply = java.ask(request(["command", folder, *arguments]), staging.functions)
        messages = messages_in(java.errors(), staging)
    if reply.refusal or np.frombuffer(reply.numbers, "<f8")[0] != 0:
        raise failure("\n".join([*messages, reply.refusal]), staging, arguments[0])
    warnings = warnings_in(messages)
    if arguments[0] == "fit":
        warnings = [
            staging.functions.with_exception(each) if "may be wrong" in each else each
            for each in warnings
        ]
    return Printed(staging.explain(as_text(reply.output)), staging.functions.warnings() + warnings)


def messages_in(errors: str, staging: Staging) -> list[str]:
    return [
        staging.explain(each)
        for each in re.split(r"\n(?=\S)", errors)
        # Remarks go first: without its file's name, a fault in the key "fit" looks like one.
        if not re.match("(fit|info): ", each)
    ]


def warnings_in(messages: list[str]) -> list[str]:
    return [each.removeprefix("warning: ") for each in messages if each.startswith("warning: ")]


def failure(said: str, staging: Staging, command: str) -> Exception:
    message = said.strip().removeprefix("error: ") or f"{command} failed"
    quoted = staging.functions.with_exception(message) if command == "fit" else message
    return staging.functions.failure_in(message) or MedleyError(quoted)
