"""Finds the tool, and runs one of its commands."""

import contextlib
import json
import os
import signal
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fragility._inputs import StandIns
from fragility._options import argument_words, option_words
from fragility._problems import FragilityError, InputError, Problem, show_warnings
from fragility._progress import ProgressBar

_DONE = 0
_BAD_INPUT = 2
_SOME_UNITS_FAILED = 3
_INTERRUPTED = 130

_SECONDS_TO_STOP = 2
_SECONDS_BEFORE_KILL = 15


@dataclass(frozen=True)
class Outcome:
    """What a command that gave results has printed."""

    output: str
    warnings: list[Problem]
    notes: list[Problem]


def program() -> str:
    """The tool that FRAGILITY_PROGRAM names, or else the one inside the package."""
    packaged = Path(__file__).parent / "_program" / ("fragility.exe" if os.name == "nt" else "fragility")
    path = Path(os.environ.get("FRAGILITY_PROGRAM") or packaged)
    if not path.is_file():
        cure = "Install the wheel, which holds it, or set FRAGILITY_PROGRAM to the full path of a build."
        raise FragilityError([Problem("error", "failed", f"The tool is not at {path}. {cure}")])

    # A bare name would be looked for on the PATH.
    return str(path.absolute())


def call(
    command: str,
    arguments: Sequence[Any],
    options: Mapping[str, Any],
    progress: bool | None = None,
    environment: Mapping[str, str] | None = None,
) -> Outcome:
    """Runs a command to its end. It raises the tool's errors, and shows its warnings."""
    with tempfile.TemporaryDirectory(prefix="fragility-") as folder, tempfile.TemporaryFile() as output:
        stand_ins = StandIns(Path(folder))
        words = [program(), *command.split()]
        for argument in arguments:
            words += argument_words(argument, stand_ins)

        words.append("--messages=json")
        for name, value in options.items():
            words += option_words(name, value, stand_ins)

        variables = {**os.environ, **(environment or {}), "FRAGILITY_STAND_INS": folder}
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, env=variables) as process:
            problems = _listen(process, stand_ins, ProgressBar(progress))

        _raise_if_failed(process.returncode, problems)
        output.seek(0)
        printed = output.read().decode("utf-8")

    # Errors that leave results, such as a failed unit, are kept as warnings are.
    doubts = [problem for problem in problems if problem.severity != "note"]
    show_warnings(doubts)
    return Outcome(printed, doubts, [problem for problem in problems if problem.severity == "note"])


def _listen(process: "subprocess.Popen[bytes]", stand_ins: StandIns, bar: ProgressBar) -> list[Problem]:
    problems = []
    try:
        for line in process.stderr or []:
            said = _parse(line.decode("utf-8", errors="replace"))
            if said["severity"] == "progress":
                bar.update(said["work_done"], said["message"])
            elif said["message"]:
                place = stand_ins.place(said["file"], said["line"])
                problems.append(Problem(said["severity"], said["code"], said["message"], said["file"], said["line"], place))

        process.wait()
    except BaseException:
        _stop(process)
        raise
    finally:
        bar.close()

    return problems


def _parse(line: str) -> dict[str, Any]:
    with contextlib.suppress(ValueError):
        said = json.loads(line)
        if isinstance(said, dict) and "severity" in said:
            return said

    # .NET itself writes plain text, as when the tool cannot start.
    return {"severity": "warning", "code": "plain_text", "file": None, "line": None, "message": line.strip()}


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends the tool. It stores its work as it goes, so none that is finished is lost."""
    try:
        # A terminal or a notebook has sent the interrupt to the tool too, and a second signal would cut its tidying short.
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=_SECONDS_TO_STOP)
            return

        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=_SECONDS_BEFORE_KILL)
    finally:
        process.kill()
        process.wait()


def _raise_if_failed(exit_code: int, problems: list[Problem]) -> None:
    if exit_code in (_DONE, _SOME_UNITS_FAILED):
        return

    if exit_code == _INTERRUPTED:
        raise KeyboardInterrupt

    errors = [problem for problem in problems if problem.severity == "error" or problem.code == "plain_text"]
    if exit_code == _BAD_INPUT and errors:
        # After errors with places, the last message only counts them.
        raise InputError([error for error in errors if error.code == "input"] or errors)

    if exit_code < 0:
        raise FragilityError([*errors, Problem("error", "failed", _death_by(-exit_code))])

    # With no error to give, as after a cancel, its last words are the best account.
    ending = Problem("error", "failed", f"The tool ended with exit code {exit_code}.")
    raise FragilityError(errors or [*problems[-2:], ending])


def _death_by(number: int) -> str:
    cause = " The system does that when memory runs out: use fewer threads, or split the work." if number == signal.SIGKILL else ""
    return f"The tool was ended by signal {number} ({signal.strsignal(number)}).{cause}"
