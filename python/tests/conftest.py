"""A small study that the tests share. Their expected values are the tool's own files, read without pandas or the package."""

import csv
import os
import subprocess
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
import pytest

import fragility

EXAMPLES = Path(__file__).parents[2] / "examples"
HAZARD = EXAMPLES / "quickstart" / "hazard.csv"

# pandas would take these for a number and a missing value, and a spreadsheet the last for a formula.
IDS = ["007", "NA", "=1+1, née"]

matplotlib.use("agg")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--tool", help="The built tool. Default: FRAGILITY_PROGRAM.")


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("--tool"):
        os.environ["FRAGILITY_PROGRAM"] = config.getoption("--tool")


@pytest.fixture(autouse=True)
def working_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    folder = tmp_path / "my study (é)"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture(scope="session")
def results(tmp_path_factory: pytest.TempPathFactory) -> fragility.Results:
    with pytest.warns(fragility.FragilityWarning, match="simulated"):
        return fragility.run(study(), out=tmp_path_factory.mktemp("results"), threads=1)


def buildings() -> pd.DataFrame:
    return pd.DataFrame({"id": IDS, "period": [0.1 + 0.2, 0.7, 1 / 0.9], "yield_strength": [0.32, 0.2, 0.11], "slight": 0.012})


def study(**changes: Any) -> dict[str, Any]:
    sdof = {"alpha_h": 0.03, "mu_c": 3, "alpha_c": -0.2}
    return {
        "records": {"simulated": {"simulate": {"count": 5, "magnitude": 6, "distance_km": 10}, "trim": True}},
        "structures": [{"table": buildings(), "sdof": sdof, "limit_states": ["slight"]}],
        "sites": [{"id": "1", "hazard": pd.read_csv(HAZARD, float_precision="round_trip")}],
        "consequences": {"slight": 0.1},
        "analyses": [{"method": "ida", "im": "AvgSa(0.2:2:10)", "runs": 8, "replications": 100}],
        **changes,
    }


def need(package: str) -> None:
    """Skips a test whose optional package is missing. Under FULL_SUITE, as in CI, the test fails instead."""
    if "FULL_SUITE" not in os.environ:
        pytest.importorskip(package)


def tool(*words: str | Path) -> str:
    """What the tool prints, with no part of the package between."""
    return subprocess.run([os.environ["FRAGILITY_PROGRAM"], *words], capture_output=True, encoding="utf-8", check=True).stdout


def assert_same(table: pd.DataFrame, text: str) -> None:
    """Asserts that a DataFrame holds the cells of a CSV text, digit for digit."""
    columns, *rows = csv.reader(text.splitlines())
    assert rows
    assert list(table.columns) == columns
    assert len(table) == len(rows)
    for cells, written in zip(table.itertuples(index=False), rows, strict=True):
        for cell, expected in zip(cells, written, strict=True):
            if expected == "":
                assert pd.isna(cell)
            elif expected in ("true", "false"):
                assert bool(cell) is (expected == "true")
            elif isinstance(cell, str):
                assert cell == expected.removeprefix("'")
            else:
                assert cell == float(expected)
