import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import HAZARD, IDS, assert_same, buildings, need, study, tool

import fragility

SAME_STUDY = f"""
records:
  simulated: {{simulate: {{count: 5, magnitude: 6, distance_km: 10}}, trim: true}}
structures:
  - {{table: buildings.csv, sdof: {{alpha_h: 0.03, mu_c: 3, alpha_c: -0.2}}, limit_states: [slight]}}
sites:
  - {{id: 1, hazard: '{HAZARD}'}}
consequences: {{slight: 0.1}}
analyses:
  - {{method: ida, im: "AvgSa(0.2:2:10)", runs: 8, replications: 100}}
"""

SAME_BUILDINGS = """id,period,yield_strength,slight
007,0.30000000000000004,0.32,0.012
NA,0.7,0.2,0.012
"=1+1, née",1.1111111111111112,0.11,0.012
"""


def test_a_dict_with_dataframes_gives_the_tables_of_the_same_study_in_files(results: fragility.Results) -> None:
    Path("campaign.yaml").write_text(SAME_STUDY, encoding="utf-8")
    Path("buildings.csv").write_text(SAME_BUILDINGS, encoding="utf-8")
    tool("run", "campaign.yaml", "--out", "out", "--threads", "1")

    files = sorted(Path("out").glob("*.csv"))
    assert results.tables == [file.stem for file in files]
    for file in files:
        assert_same(results[file.stem], file.read_text(encoding="utf-8"))

    assert list(results.rates["structure"].unique()) == IDS
    assert list(results.rates["site"].unique()) == ["1"]
    assert not results.capacities["censored"].any()


def test_warnings_are_kept_with_the_results_and_in_their_folder(results: fragility.Results) -> None:
    again = pickle.loads(pickle.dumps(fragility.read(results.folder)))

    for kept in [results, again]:
        assert kept.warnings["message"].str.contains("only 5 records").any()
        assert not kept.partial

    assert "fragility-" not in results.report.read_text(encoding="utf-8").split("<body")[-1].split("<script")[0]


def test_a_table_that_a_later_run_has_replaced_is_not_passed_off_as_the_earlier_one(results: fragility.Results) -> None:
    shutil.copytree(results.folder, "copy")
    earlier = fragility.read("copy")
    Path("copy/runs.csv").write_text("analysis\nother\n")
    os.remove("copy/rates.csv")

    assert len(earlier.rates) == len(results.rates)
    with pytest.raises(fragility.FragilityError, match="has changed"):
        _ = earlier.runs

    with pytest.raises(AttributeError, match="These results have: capacities"):
        _ = earlier.rate


def test_runs_in_parquet_are_those_in_csv_and_do_not_outlast_their_run(results: fragility.Results) -> None:
    need("pyarrow")
    shutil.copytree(results.folder, "out")

    runs = fragility.run(study(runs_file="parquet"), out="out", threads=1).runs

    assert_same(runs, (results.folder / "runs.csv").read_text(encoding="utf-8"))
    assert "runs" not in fragility.run(study(runs_file="none"), out="out", threads=1).tables
    assert not Path("out/runs.parquet").exists()


def test_an_export_of_an_earlier_run_is_not_among_the_tables(results: fragility.Results) -> None:
    shutil.copytree(results.folder, "copy")
    fragility.read("copy").export("parquet")

    later = fragility.run(study(runs_file="none", consequences=None), out="copy", threads=1)

    assert {"runs.parquet", "losses.parquet"} <= set(os.listdir("copy"))
    assert later.tables == ["capacities", "curves", "fractiles", "fragility", "rates"]


def test_every_error_is_raised_with_its_keys_or_its_row() -> None:
    table = buildings().set_index("id")
    table.loc["NA", "period"] = -1
    Path("hazard.csv").write_text("PGA,rate\n0.1,0.01\n0.2,often\n")
    campaign = study(sites=[{"id": "town", "hazard": "hazard.csv"}])
    campaign["structures"][0]["table"] = table
    campaign["records"]["simulated"]["trimm"] = True

    with pytest.raises(fragility.InputError) as refusal:
        fragility.check(campaign)

    problems = {problem.place: problem for problem in refusal.value.problems}
    assert "Did you mean 'trim'?" in problems["campaign, at records.simulated.trimm"].message
    assert "period" in problems["structures[0].table, row 'NA'"].message
    assert (problems["hazard.csv:3"].file, problems["hazard.csv:3"].line) == ("hazard.csv", 3)
    assert "hazard.csv:3: " in str(pickle.loads(pickle.dumps(refusal.value)))
    assert os.listdir() == ["hazard.csv"]


def test_a_misspelt_option_is_refused_with_its_name() -> None:
    with pytest.raises(fragility.InputError, match="--thread"):
        fragility.run(study(), thread=2)


def test_an_array_is_the_same_record_as_its_file_and_a_step_doubles_the_static_displacement() -> None:
    step = np.full(400, 0.1 / 3)
    Path("step.txt").write_text("\n".join(repr(float(sample)) for sample in step))
    in_file = pd.DataFrame({"id": ["in-file"], "file": ["step.txt"], "dt": 0.005, "units": "g"})
    campaign = {
        "records": {"arrays": {"files": {953: step}, "dt": 0.005, "units": "g"}, "files": {"table": in_file}},
        "structures": [{"id": "007", "sdof": {"backbone": np.array([[1.0, 4.0], [2.0, 5.0]]), "damping": np.float64(0)}}],
    }

    peaks = fragility.response(campaign, "007", [["in-file", 2]])
    steps = fragility.history(campaign, "007", (953, 2))

    static = 2 * step[0] / 4.0
    assert peaks["edp"][0] == pytest.approx(2 * static, rel=1e-3)
    assert steps["displacement"].abs().max() == peaks["edp"][0]


def test_a_missing_tool_is_named_with_its_cure(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("FRAGILITY_PROGRAM", "nowhere")

    with pytest.raises(fragility.FragilityError, match="not at nowhere. Install the wheel"):
        fragility.version()


@pytest.mark.skipif(os.name != "posix", reason="It needs a shell and signals.")
@pytest.mark.parametrize(("script", "cause"), [("kill -9 $$", "signal 9.*memory runs out"), ("echo no libicu >&2; exit 134", "no libicu")])
def test_a_tool_that_dies_gives_an_error_with_the_cause(script: str, cause: str, monkeypatch: pytest.MonkeyPatch) -> None:
    Path("broken").write_text(f"#!/bin/sh\n{script}\n")
    os.chmod("broken", 0o700)
    monkeypatch.setenv("FRAGILITY_PROGRAM", "./broken")

    with pytest.raises(fragility.FragilityError, match=cause):
        fragility.version()
