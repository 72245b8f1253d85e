import sys
from types import SimpleNamespace

import pytest
from conftest import need

from fragility._progress import ProgressBar


def test_a_notebook_gets_a_widget_that_follows_the_work(monkeypatch: pytest.MonkeyPatch) -> None:
    need("ipywidgets")
    import tqdm.notebook

    shown = []
    monkeypatch.setitem(sys.modules, "ipykernel", SimpleNamespace(version_info=(7, 0)))
    monkeypatch.setattr(tqdm.notebook, "display", shown.append)
    bar = ProgressBar(shown=None)

    bar.update(0.25, "3 units done")

    percent, meter, description = shown[0].children
    assert (percent.value.strip(), meter.value) == ("25%", 0.25)
    assert description.value.split() == ["3", "units", "done"]
    bar.update(1, "12 units done")
    bar.close()
    assert meter.bar_style == "success"
