"""Hands Python's objects to the tool as files."""

import csv
import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

Location: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = Location | pd.DataFrame
Campaign: TypeAlias = Location | Mapping[str, Any]

# In these columns of a record table, a cell may be the accelerations themselves.
RECORD_COLUMNS = ("file", "file_1", "file_2")


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range | np.ndarray | pd.Series | pd.Index)


def is_numbers(value: Any) -> bool:
    """Whether it is a list of numbers, in which None may stand for one that is missing."""
    return is_list(value) and all(item is None or item is np.ma.masked or isinstance(item, Real) for item in value)


class StandIns:
    """A folder of files that the tool reads as if they stood in the working folder.

    Each is named for its place in the call, such as `structures[0].table`, so messages and results show no temporary path.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._places: dict[str, Sequence[str]] = {}

    def campaign(self, campaign: Mapping[str, Any]) -> str:
        """Writes a campaign as JSON with one value a line, so that a line's number tells its keys."""
        name = self._reserve("campaign")
        lines = self._json_lines(campaign, keys="", start="", end="")
        (self.folder / name).write_text("\n".join(text for _, text in lines), encoding="utf-8")
        self._places[name] = [f"campaign, at {keys}" if keys else "campaign" for keys, _ in lines]
        return name

    def table(self, frame: pd.DataFrame, label: str) -> str:
        """Writes a DataFrame as CSV, with every digit. An index is a column if it has a name."""
        name = self._reserve(label)
        levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
        table = frame.reset_index(level=levels) if levels else frame.copy()
        for position, column in enumerate(table.columns):
            cells = table.iloc[:, position]
            if cells.dtype == object and any(is_list(cell) for cell in cells):
                texts = [self._cell(cell, column, f"{name}[{row}].{column}") for row, cell in enumerate(cells)]
                table.isetitem(position, np.array(texts, dtype=object))

        # pandas numbers the columns that have no names, and the tool would read those numbers as a row.
        has_header = not table.columns.equals(pd.RangeIndex(len(table.columns)))

        # The tool skips a blank line, which a missing value would be if it stood alone.
        missing = "NaN" if len(table.columns) == 1 or not has_header else ""

        # Quotes keep a space or a semicolon in a header from being taken for the separator.
        quoting: Any = csv.QUOTE_NONNUMERIC if has_header else csv.QUOTE_MINIMAL
        text = table.to_csv(index=False, header=has_header, na_rep=missing, lineterminator="\n", quoting=quoting)
        (self.folder / name).write_text(text, encoding="utf-8", newline="")
        rows = [f"{name}, row {row!r}" for row in frame.index.tolist()]
        places = [name, *rows] if has_header else rows
        self._places[name] = places if text.count("\n") == len(places) else []
        return name

    def array(self, numbers: Any, label: str) -> str:
        """Writes an array with no header, and with every digit. A masked number is NaN."""
        name = self._reserve(label)
        values = np.where(np.ma.getmaskarray(numbers), np.nan, np.asarray(numbers, dtype=float))
        np.savetxt(self.folder / name, values, fmt="%.17g", delimiter=" ")
        return name

    def place(self, file: str | None, line: int | None) -> str | None:
        """Where a file's line is in the user's own terms."""
        if file is None or line is None:
            return file

        places = self._places.get(file, [])
        return places[line - 1] if line <= len(places) else f"{file}:{line}"

    def _reserve(self, label: str) -> str:
        plain = re.sub(r"[^A-Za-z0-9_.\[\]-]", "_", label)
        name = plain
        copy = 1
        while (self.folder / name).exists() or Path(name).is_file():
            # A stand-in must hide no file of the user's.
            copy += 1
            name = f"{plain}({copy})"

        (self.folder / name).touch()
        return name

    def _cell(self, cell: Any, column: object, label: str) -> Any:
        if not is_list(cell):
            return cell

        return self.array(cell, label) if column in RECORD_COLUMNS else " ".join(str(item) for item in cell)

    def _json_lines(self, value: Any, keys: str, start: str, end: str) -> list[tuple[str, str]]:
        """The lines of a value, each with the keys that lead to it."""
        if isinstance(value, pd.DataFrame):
            value = self.table(value, keys)

        if isinstance(value, Mapping):
            given = {key: item for key, item in value.items() if item is not None}
            entries = (_with_record_table(given) if keys.startswith("records.") else given).items()
            members = [(f"{keys}.{key}" if keys else str(key), f"{_scalar(str(key), keys)}: ", item) for key, item in entries]
            brackets = "{}"
        elif is_list(value):
            members = [(f"{keys}[{index}]", "", item) for index, item in enumerate(value)]
            brackets = "[]"
        else:
            return [(keys, start + _scalar(value, keys) + end)]

        lines = [(keys, start + brackets[0])]
        for count, (inner_keys, inner_start, item) in enumerate(members, start=1):
            lines += self._json_lines(item, inner_keys, inner_start, end="," if count < len(members) else "")

        return [*lines, (keys, brackets[1] + end)]


def _with_record_table(record_set: dict[Any, Any]) -> dict[Any, Any]:
    """Turns `files: {id: accelerations}` into the record table that it stands for."""
    records = record_set.get("files")
    if not isinstance(records, Mapping) or "table" in record_set:
        return record_set

    table = pd.DataFrame({"id": list(records), "file": pd.Series(list(records.values()), dtype=object)})
    return {"table": table, **{key: item for key, item in record_set.items() if key != "files"}}


def _scalar(value: Any, keys: str) -> str:
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif isinstance(value, np.generic):
        value = value.item()

    # JSON has no such numbers. As text, the tool refuses them with their place.
    if isinstance(value, float) and not math.isfinite(value):
        value = str(value)

    if value is not None and not isinstance(value, str | int | float):
        raise TypeError(f"The campaign's {keys} is a {type(value).__name__}. Give a number, text, a path, a list, a dict or a DataFrame.")

    return json.dumps(value, ensure_ascii=False)
