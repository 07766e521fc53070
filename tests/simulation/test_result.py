"""Access to a result, and its tables and plots."""

import numpy as np
import pytest

from sbmlforge.errors import ArgumentError, UnknownIdError
from sbmlforge.simulation.result import Result


def single(columns=("[A]", "k")):
    return Result(np.array([0.0, 0.5]), list(columns), np.array([[1.0, 2.0], [0.1, np.nan]]))


def ensemble():
    return Result(np.array([0.0, 1.0]), ["A"], np.array([[[5.0], [1.0]], [[5.0], [3.0]]]))


def test_columns_by_name():
    result = single()
    assert result["[A]"].tolist() == [1, 0.1]
    assert result["time"] is result.time
    assert list(result) == ["[A]", "k"]
    assert np.asarray(result).shape == (2, 2)
    with pytest.raises(UnknownIdError, match=r"Did you mean '\[A\]'"):
        result["A"]


def test_statistics_need_an_ensemble():
    assert ensemble().mean()["A"].tolist() == [5, 2]
    assert ensemble().std()["A"].tolist() == [0, np.sqrt(2)]
    with pytest.raises(ArgumentError):
        single().mean()


def test_csv(tmp_path):
    assert single().to_csv() == "time,[A],k\n0.0,1.0,2.0\n0.5,0.1,nan\n"
    ensemble().to_csv(tmp_path / "runs.csv")
    lines = (tmp_path / "runs.csv").read_text().splitlines()
    assert (lines[0], lines[-1]) == ("run,time,A", "1,1.0,3.0")


def test_pandas():
    assert single().to_pandas().loc[0.5, "[A]"] == 0.1
    assert ensemble().to_pandas().loc[(1, 1.0), "A"] == 3


def test_a_long_result_is_shown_in_part():
    result = Result(np.arange(1000.0), [f"S{i}" for i in range(50)], np.zeros((1000, 50)))
    lines = repr(result).splitlines()
    assert lines[0] == "Result: 1000 times x 50 columns"
    assert len(lines) == 15
    assert lines[1].split() == ["time", "S0", "S1", "S2", "S3", "...", "S46", "S47", "S48", "S49"]


def test_names_stay_text(tmp_path):
    assert single(["=cmd()", 'a,"b"']).to_csv().startswith('time,\'=cmd(),"a,""b"""\n')
    assert "<script>" not in single(["<script>", "k"])._repr_html_()
    assert "\x1b" not in repr(single(["\x1b[2J", "k"]))
    names = [r"$\nonsense{$", "_k"]
    ax = single(names).plot(tmp_path / "plot.png", title=names[0])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == names


def test_plots(tmp_path):
    ax = ensemble().plot(tmp_path / "plot.svg")
    assert ax.lines[0].get_ydata().tolist() == [5, 2]
    assert b"<svg" in (tmp_path / "plot.svg").read_bytes()
    with pytest.raises(ArgumentError, match=r"\.docx"):
        single().plot(tmp_path / "plot.docx")
