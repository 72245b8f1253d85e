import math
import os
import statistics
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, HAZARD, IDS, assert_same, tool

import fragility


def test_fit_gives_the_moments_of_the_logarithms_and_leaves_no_file() -> None:
    capacities = [0.31, 0.52, 0.44, 0.78, 0.39, 0.61]
    logs = [math.log(capacity) for capacity in capacities]

    fitted = fragility.fit(pd.DataFrame({"structure": "007", "capacity": capacities}), fit=["moments", "gamma"], hazard=HAZARD)

    assert list(fitted.fragility["structure"]) == ["007", "007"]
    assert fitted.fragility["median"][0] == pytest.approx(math.exp(statistics.mean(logs)), rel=1e-12)
    assert fitted.fragility["beta"][0] == pytest.approx(statistics.stdev(logs), rel=1e-12)
    assert (fitted.rates["rate"] > 0).all()
    assert not fitted.curves.empty
    assert fragility.fit(np.array(capacities), fit="moments").fragility["beta"][0] == fitted.fragility["beta"][0]
    assert os.listdir() == []


def test_a_matrix_of_demands_may_be_an_array_in_which_nan_is_a_collapse() -> None:
    demands = np.array([[0.01, 0.012, 0.03, 0.011], [0.015, 0.03, np.nan, 0.019], [0.018, np.nan, np.nan, 0.05]])

    fitted = fragility.fit(demands, fit="mle", levels=[0.2, 0.5, 0.9], threshold={"severe": 0.02, "collapse": None}, uncertainty="none")

    failures = fitted.stripes.groupby("limit_state")["failures"].agg(list)
    assert failures.to_dict() == {"severe": [1, 2, 3], "collapse": [0, 1, 2]}


def test_a_matrix_may_also_be_rows_a_bare_dataframe_or_a_masked_array() -> None:
    rows = [[0.01, 0.012, 0.03], [0.015, 0.03, None], [0.018, None, None]]
    masked = np.ma.masked_equal([[cell or 0.001 for cell in row] for row in rows], 0.001)
    thresholds = pd.Series({"severe": 0.02, "ruined": 0.04})

    for demands in [rows, pd.DataFrame(rows), masked]:
        fitted = fragility.fit(demands, fit="mle", levels=[0.2, 0.5, 0.9], threshold=thresholds, uncertainty="none")

        assert fitted.stripes.groupby("limit_state")["failures"].agg(list).to_dict() == {"severe": [1, 2, 2], "ruined": [0, 1, 2]}


def test_a_missing_capacity_is_refused_and_not_dropped() -> None:
    with pytest.raises(fragility.InputError, match="row 1: 'capacity' is 'NaN'"):
        fragility.fit([0.3, math.nan, 0.52, 0.41], fit="moments")


def test_rising_round_capacities_are_not_taken_for_stripes_and_an_index_may_repeat_a_column() -> None:
    capacities = [0.3, 0.45, 0.5, 0.9]
    table = pd.DataFrame({"record": list("abcd"), "capacity": capacities}).set_index("record", drop=False)

    for data in [capacities, table]:
        fitted = fragility.fit(data, fit="moments", uncertainty="none")

        assert fitted.fragility["median"][0] == pytest.approx(statistics.geometric_mean(capacities), rel=1e-12)


def test_a_pushed_curve_is_the_tools_and_gives_a_fragility() -> None:
    campaign = EXAMPLES / "frame" / "campaign.yaml"

    curve = fragility.push(campaign, "frame", to_drift=0.06)
    fitted = fragility.pushover(curve, masses=[70] * 4, heights=np.array([4, 3.5, 3.5, 3.5]), higher_modes=False, threshold=0.01)

    assert_same(curve, tool("push", campaign, "--structure", "frame", "--to-drift", "0.06", "--format", "csv"))
    assert "peak base shear" in curve.attrs["notes"][-1]
    assert fitted.backbones["beta_y"][0] == 0
    assert fitted.fragility["median"].is_monotonic_increasing


def test_a_selection_is_a_record_table_with_the_librarys_own_names() -> None:
    os.mkdir("library")
    time = np.arange(600) * 0.01
    for index, period in enumerate([0.2, 0.5, 1.0]):
        np.savetxt(f"library/{index}.txt", 0.3 * np.sin(2 * np.pi * time / period) * np.exp(-time))

    library = pd.DataFrame({"id": IDS, "file": [f"library/{index}.txt" for index in range(3)], "station": "010"})

    chosen = fragility.select(library, count=3, target="ec8", ag=0.1, ground="B", periods=(0.2, 1, 5), dt=0.01, units="g")

    assert sorted(chosen.records["id"]) == sorted(IDS)
    assert not chosen.sets["meets_target"][0]
    assert set(chosen.records["station"]) == {"010"}
    assert all(Path(file).is_file() for file in chosen.records["file"])
    assert list(chosen.spectra["period"]) == pytest.approx([0.2, 0.4, 0.6, 0.8, 1])
    assert sorted(fragility.command("records", table=chosen.records)["id"]) == sorted(IDS)


def test_a_regions_loss_at_the_median_is_half_and_a_postcode_stays_text() -> None:
    classes = pd.DataFrame({"taxonomy": ["01"], "limit_state": "collapse", "im_name": "PGA", "median": 0.4, "beta": 0.5})
    assets = pd.DataFrame({"id": IDS, "lon": 10, "lat": 45, "taxonomy": "01", "structural": [10, 20, 40], "zip": ["010", "010", "20"]})

    region = fragility.risk(
        classes,
        exposure=assets,
        consequences=pd.DataFrame({"taxonomy": ["*"], "loss_type": "structural", "collapse": 1}),
        fields=pd.DataFrame({"event_id": [0], "site_id": 0, "gmv_PGA": 0.4}),
        field_sites=pd.DataFrame({"site_id": [0], "lon": 10, "lat": 45}),
        by="zip",
    )

    assert list(region.assets["id"]) == IDS
    assert list(region.assets["zip"]) == ["010", "010", "20"]
    assert region.aggregates.dropna(subset="key").set_index("key")["loss"].to_dict() == pytest.approx({"010": 15, "20": 20}, rel=1e-3)
