"""A folder of results, as DataFrames."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from fragility._inputs import RECORD_COLUMNS, Location
from fragility._problems import FragilityError, InputError, Problem
from fragility._tables import header, problem_table, read_csv, read_table
from fragility._tool import Outcome, call

# These are small, and are read at once, so a later run in the same folder does not take them away.
_CHIEF_TABLES = ["fragility", "rates", "losses", "portfolio", "aggregates"]


class Results:
    """The tables of a folder. Each is an attribute with its file's name, such as `rates` for rates.csv.

    A large table is read when it is first used.
    """

    folder: Path | None
    """Where the files are. It is None if they were not kept."""

    summary: dict[str, Any]
    """A campaign's summary.json."""

    warnings: pd.DataFrame
    """The warnings, each kind once. The tables' column `warning` has those of each row."""

    notes: pd.DataFrame
    """How the input was read, and what was done."""

    def __init__(self, folder: Location, outcome: Outcome | None = None, *, keeps_folder: bool = True) -> None:
        path = Path(folder).absolute()
        self.folder = path if keeps_folder else None
        summary = path / "summary.json"
        self.summary = json.loads(summary.read_text(encoding="utf-8")) if summary.is_file() else {}
        files = _table_files(path, self.summary.get("runs_file"))
        self._files = {file.stem: (file, _stamp(file)) for file in files}
        self._tables: dict[str, pd.DataFrame] = {}
        stored = [Problem("warning", "general", text) for text in self.summary.get("warnings", [])]
        self.warnings = problem_table(outcome.warnings if outcome else stored)
        self.notes = problem_table(outcome.notes if outcome else [])
        for name in self._files:
            if name in _CHIEF_TABLES or not keeps_folder:
                self[name]

    @property
    def tables(self) -> list[str]:
        """The names of the tables that there are."""
        return sorted(self._files)

    @property
    def partial(self) -> bool:
        """Whether some results are missing, because units failed or a cluster has not finished."""
        return bool(self.summary.get("partial", False))

    @property
    def report(self) -> Path | None:
        """The report, to open in a browser."""
        path = self.folder / "report.html" if self.folder else None
        return path if path and path.is_file() else None

    def export(self, to: str, **options: Any) -> None:
        """Runs `fragility export` on the folder."""
        if self.folder is None:
            raise ValueError("These results were not kept in a folder. Give 'out' to keep them.")

        call("export", [self.folder], {"to": to, **options})

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._files:
            raise KeyError(f"There is no table '{name}'. These results have: {', '.join(self.tables)}.")

        if name not in self._tables:
            path, stamp = self._files[name]
            if _stamp(path) != stamp:
                cure = "Give each study its own 'out', or call fragility.read for what the folder holds now."
                raise FragilityError([Problem("error", "failed", f"{path} has changed since these results were made. {cure}")])

            self._tables[name] = self._read(path)

        return self._tables[name]

    def __getattr__(self, name: str) -> pd.DataFrame:
        # Python looks for private names before the object is whole, as when it is unpickled.
        if name.startswith("_"):
            raise AttributeError(name)

        try:
            return self[name]
        except KeyError as missing:
            raise AttributeError(missing.args[0]) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        kind = "Partial results" if self.partial else "Results"
        where = f" in {self.folder}" if self.folder else ""
        return f"<{kind}{where}. Tables: {', '.join(self.tables)}. Warnings: {len(self.warnings)}>"

    def _read(self, path: Path) -> pd.DataFrame:
        return read_table(path)


class Selection(Results):
    """The files of `select`. `records`, or `selection["stripe-1"]` and so on, can be a campaign's record `table`."""

    sets: pd.DataFrame
    """A row for each set, with its misfit and whether it meets the target."""

    def __init__(self, folder: Location, outcome: Outcome, sets: pd.DataFrame) -> None:
        super().__init__(folder, outcome)
        self.sets = sets

    def _read(self, path: Path) -> pd.DataFrame:
        if path.stem == "spectra":
            return read_table(path)

        # The library's own columns are passed on as they were written.
        numbers = ["dt", "scale", "set", "misfit"]
        table = read_csv(path, text_columns=[column for column in header(path) if column not in numbers])
        for column in set(RECORD_COLUMNS).intersection(table.columns):
            table[column] = [os.path.normpath(path.parent / file) for file in table[column]]

        return table


def read(folder: Location) -> Results:
    """Reads a folder that `run`, `results`, `fit`, `pushover` or `risk` has written."""
    if not _table_files(Path(folder)):
        name = os.fspath(folder)
        cause = "this folder has no tables. Name the one that was given as 'out'."
        raise InputError([Problem("error", "input", cause, file=name, place=name)])

    return Results(folder)


def _table_files(folder: Path, runs_file: str | None = None) -> Sequence[Path]:
    written = list(folder.glob("*.csv"))
    if not written:
        return list(folder.glob("*.parquet"))

    # A run writes no Parquet but its runs. Any other beside its tables is an export, perhaps of an earlier run.
    # CSV comes last, and so is preferred: it needs no further package.
    return written if runs_file == "none" else [*folder.glob("runs.parquet"), *written]


def _stamp(path: Path) -> tuple[int, int] | None:
    if not path.exists():
        return None

    status = path.stat()
    return status.st_mtime_ns, status.st_size
