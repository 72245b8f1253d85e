"""Turns a function's arguments into a command line."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fragility._inputs import StandIns, is_list, is_numbers

# These options take a list as one word, with this between its items. Any other option is repeated for each item.
_SEPARATORS = {
    **dict.fromkeys(["columns", "units", "masses", "heights", "elevations", "mode_shape", "mu", "quality", "server"], ","),
    **dict.fromkeys(["periods", "grid"], ":"),
}

# These name a file of bare numbers.
_ARRAY_OPTIONS = ["levels"]


def argument_words(value: Any, stand_ins: StandIns) -> list[str]:
    """The words for a campaign, a table or an array, or for a list of them."""
    if isinstance(value, Mapping):
        return [stand_ins.campaign(value)]

    if isinstance(value, pd.DataFrame):
        return [stand_ins.table(value, "data")]

    if _is_array(value):
        return [stand_ins.array(value, "data")]

    if is_list(value):
        return [word for item in value for word in argument_words(item, stand_ins)]

    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{value!r} cannot be a command's input. Give a path, a dict, a DataFrame or an array, or a list of them.")

    # The tool would take a name that starts with a dash for an option.
    path = os.fspath(value)
    return [f"./{path}" if path.startswith("-") else path]


def option_words(name: str, value: Any, stand_ins: StandIns) -> list[str]:
    """The words for one keyword argument. None leaves the option out."""
    if name == "threshold" and isinstance(value, pd.Series) and value.index.inferred_type == "string":
        value = value.to_dict()

    if value is None:
        texts = []
    elif isinstance(value, Mapping):
        texts = [str(key) if item is None else f"{key}={_text(item)}" for key, item in value.items()]
    elif is_list(value) and name in _SEPARATORS:
        texts = [_SEPARATORS[name].join(_text(item) for item in value)]
    elif is_list(value) and name in _ARRAY_OPTIONS:
        texts = [stand_ins.array(value, name)]
    else:
        items = value if is_list(value) else [value]
        texts = [stand_ins.table(item, name) if isinstance(item, pd.DataFrame) else _text(item) for item in items]

    # With the sign =, a value may start with a dash.
    return [f"--{name.replace('_', '-')}={text}" for text in texts]


def _is_array(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiu":
        return True

    return is_list(value) and len(value) > 0 and all(is_numbers(row) for row in value)


def _text(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"

    if isinstance(value, tuple):
        return ":".join(_text(part) for part in value)

    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
