"""A function for each command. Their keyword arguments are the commands' options, which the tool checks."""

import tempfile
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import NDArray

from fragility._inputs import RECORD_COLUMNS, Campaign, Location, Table, is_list, is_numbers
from fragility._results import Results, Selection
from fragility._tables import printed_table, read_csv, with_messages
from fragility._tool import call

Shock: TypeAlias = tuple[str, float]
Data: TypeAlias = "Table | Sequence[Table] | Sequence[float] | pd.Series[Any] | NDArray[Any]"


def version() -> str:
    """The tool's version, which is the package's too."""
    return call("--version", [], {}).output.strip()


def command(name: str, *arguments: Any, **options: Any) -> pd.DataFrame:
    """Runs any command that prints a table, such as `hazard`, `records` or `sample-size`."""
    return printed_table(call(name, arguments, {**options, "format": "json"}))


def init(example: str, folder: Location = ".", **options: Any) -> Path:
    """Writes an example, and returns its campaign file. `command("init")` lists the examples."""
    call("init", [example, folder], options)
    return Path(folder) / "campaign.yaml"


def check(campaign: Campaign, **options: Any) -> pd.DataFrame:
    """Checks a campaign with all its files, and returns the plan and the estimated cost of each analysis."""
    return command("check", campaign, **options)


def run(campaign: Campaign, out: Location | None = None, *, progress: bool | None = None, **options: Any) -> Results:
    """Runs a campaign on this machine. After an interrupt or a change, call it again with the same `out`: finished work is reused.

    The folder `out` is NAME-results by default, for NAME.yaml, and campaign-results for a dict.
    """
    if out is None:
        out = "campaign-results" if isinstance(campaign, Mapping) else f"{Path(campaign).stem}-results"

    return Results(out, call("run", [campaign], {"out": out, **options}, progress))


def fit(data: Data, *, fit: str | Sequence[str], out: Location | None = None, **options: Any) -> Results:
    """Fits fragility curves to another program's responses. With `hazard`, it gives their rates too.

    A list or an array of numbers is a sample of capacities. A matrix of demands needs `levels`.
    `threshold` is a number, or a dict by limit state in which None stands for collapse.
    """
    if isinstance(data, pd.Series) or is_numbers(data):
        # A Series' own name may hold its unit.
        name = getattr(data, "name", None)
        data = pd.DataFrame({name if isinstance(name, str) else "capacity": data})

    return _with_folder("fit", data, out, {"fit": fit, **options})


def pushover(curve: "Table | NDArray[Any]", *, out: Location | None = None, **options: Any) -> Results:
    """Gives approximate fragility curves from a pushover curve. An array needs `columns` and `units`."""
    return _with_folder("pushover", curve, out, options)


def risk(model: Results | Table | Sequence[Table], *, exposure: Table, out: Location | None = None, **options: Any) -> Results:
    """Gives a region's losses and damage. Its shaking is `hazard`, or `fields` with `field_sites`, or `shakemap`."""
    if not isinstance(model, Results):
        return _with_folder("risk", model, out, {"exposure": exposure, **options})

    if model.folder is None:
        raise ValueError("These results were not kept in a folder. Give 'out' to keep them.")

    return risk(model.folder, exposure=exposure, out=out, **options)


def select(library: Table | Sequence[Location], *, count: int, target: Any, out: Location = "selection", **options: Any) -> Selection:
    """Chooses and scales records to match a spectrum. The library is a record table, or a list of files and patterns."""
    if isinstance(library, pd.DataFrame):
        cells = library.filter(items=RECORD_COLUMNS).to_numpy().ravel()
        if any(is_list(cell) for cell in cells):
            raise TypeError("A selection names its records' files, so it cannot take arrays. Save them, and list their paths.")

    source: dict[str, Any] = {} if is_list(library) else {"table": library}
    given = {**source, "count": count, "target": target, "out": out, **options, "format": "json"}
    outcome = call("select", [] if source else [library], given)
    return Selection(out, outcome, sets=printed_table(outcome))


def response(campaign: Campaign, structure: str, shock: Shock | Sequence[Shock], **options: Any) -> pd.DataFrame:
    """Runs one structure through a record, given as (id, scale), or through a list of them in a row. Returns the peaks of each."""
    return command("response", campaign, structure=structure, shock=_shocks(shock), **options)


def history(campaign: Campaign, structure: str, shock: Shock | Sequence[Shock], **options: Any) -> pd.DataFrame:
    """As `response`, but returns every time step."""
    with tempfile.TemporaryDirectory(prefix="fragility-") as folder:
        path = Path(folder) / "history.csv"
        outcome = call("response", [campaign], {"structure": structure, "shock": _shocks(shock), "history": path, **options})
        return with_messages(read_csv(path, text_columns=["direction", "edp"]), outcome)


def push(campaign: Campaign, structure: str, **options: Any) -> pd.DataFrame:
    """Gives the pushover curve of a frame, a stick or an OpenSees model, in m and kN. `pushover` takes it as it is."""
    return command("push", campaign, structure=structure, **options)


def p695(campaign: Campaign, structure: str, *, sdc: str, progress: bool | None = None, **options: Any) -> pd.DataFrame:
    """Gives a structure's collapse margin by FEMA P695."""
    return printed_table(call("p695", [campaign], {"structure": structure, "sdc": sdc, **options, "format": "json"}, progress))


def _shocks(shock: Any) -> Any:
    if not is_list(shock):
        return shock

    items = list(shock)
    is_one = len(items) == 2 and isinstance(items[1], Real)
    return [tuple(item) if is_list(item) else item for item in ([items] if is_one else items)]


def _with_folder(name: str, argument: Any, out: Location | None, options: Mapping[str, Any]) -> Results:
    """Runs a command that writes a folder. With no `out`, its tables are read and its files are removed."""
    if out is not None:
        return Results(out, call(name, [argument], {"out": out, **options}))

    with tempfile.TemporaryDirectory(prefix="fragility-") as folder:
        return Results(folder, call(name, [argument], {"out": folder, **options}), keeps_folder=False)
