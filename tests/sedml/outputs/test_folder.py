import csv

import h5py
import numpy as np
import pytest
from lxml import html
from numpy.testing import assert_array_equal

from sbmlforge import sedml
from sbmlforge.errors import ArgumentError, LimitError, SbmlforgeWarning
from sbmlforge.sedml.outputs import OutputFolder

T = np.array([0.0, 0.5, 1.0])


def report(id_, *generators, **fields):
    items = [sedml.DataSet(id=f"set_{g}", label=g, data_reference=g) for g in generators]
    return sedml.Report(id=id_, data_sets=items, **fields)


def plot(id_, y="y", **fields):
    curve = sedml.Curve(x_data_reference="t", y_data_reference=y)
    return sedml.Plot2D(id=id_, curves=[curve], **fields)


def write(out, outputs, data, location="sim.sedml", formats=("png",), failed=(), **options):
    generators = [sedml.DataGenerator(id=id_) for id_ in (*data, *failed)]
    document = sedml.SedDocument(outputs=outputs, data_generators=generators)
    folder = OutputFolder(out, formats)
    errors = folder.write(location, document, data, **options)
    folder.close("study")
    assert sorted(folder.files) == sorted(p for p in out.rglob("*") if p in folder.files)
    return errors


def rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))


def test_a_report_has_a_column_for_each_data_set(tmp_path):
    write(tmp_path, [report("r", "t", "top")], {"t": T, "top": np.array(1 / 3)})
    expected = [["t", "top"], ["0.0", repr(1 / 3)], ["0.5", ""], ["1.0", ""]]
    assert rows(tmp_path / "sim.sedml/r.csv") == expected


def test_repeats_are_unrolled_with_their_indices(tmp_path):
    write(tmp_path, [report("r", "y")], {"y": np.arange(6.0).reshape(2, 1, 3)})
    table = rows(tmp_path / "sim.sedml/r.csv")
    assert table[0] == ["y", "index 1", "index 2"]
    assert table[5] == ["4.0", "1", "1"]


def test_a_matrix_keeps_its_labels(tmp_path):
    labels = {"j": [["A", "B"], ["R"]]}
    write(tmp_path, [report("r", "j")], {"j": np.array([[-1.0], [1.0]])}, labels=labels)
    assert rows(tmp_path / "sim.sedml/r.csv") == [["", "R"], ["A", "-1.0"], ["B", "1.0"]]


def test_reports_h5_has_the_biosimulators_layout(tmp_path):
    outputs = [report("r", "t", "top", name="Table"), plot("p")]
    write(tmp_path, outputs, {"y": T**2, "t": T, "top": np.array(7.0)}, "./a/sim.sedml", formats=())
    with h5py.File(tmp_path / "reports.h5") as file:
        assert file["a/sim.sedml"].attrs["combineArchiveLocation"] == "a/sim.sedml"
        table, picture = file["a/sim.sedml/r"], file["a/sim.sedml/p"]
        assert_array_equal(table, [T, [7, np.nan, np.nan]])
        assert list(table.attrs["sedmlDataSetIds"]) == ["set_t", "set_top"]
        assert list(table.attrs["sedmlDataSetShapes"]) == ["3", ""]
        assert (table.attrs["_type"], table.attrs["sedmlName"]) == ("SedReport", "Table")
        assert_array_equal(picture, [T, T**2])
        assert picture.attrs["_type"] == "SedPlot2D"


def test_a_report_may_have_very_many_data_sets(tmp_path):
    data = {f"g{i}": np.array([float(i)]) for i in range(4500)}
    write(tmp_path, [report("r", *data)], data)
    with h5py.File(tmp_path / "reports.h5") as file:
        assert file["sim.sedml/r"].attrs["sedmlDataSetLabels"][-1] == "g4499"


def test_each_picture_format(tmp_path):
    write(
        tmp_path,
        [plot("p", width=300, height=200)],
        {"t": T, "y": T},
        formats=("png", "svg", "pdf"),
    )
    folder = tmp_path / "sim.sedml"
    png = (folder / "p.png").read_bytes()
    assert (int.from_bytes(png[16:20]), int.from_bytes(png[20:24])) == (300, 200)
    assert b"<svg" in (folder / "p.svg").read_bytes()
    assert (folder / "p.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(ArgumentError, match="not as 'gif'"):
        OutputFolder(tmp_path, ["gif"])


def test_a_failed_output_costs_only_itself(tmp_path):
    outputs = [plot("lost", "bad"), plot("odd", "short"), plot("huge", width=1e9), report("r", "t")]
    data = {"t": T, "y": T, "short": T[:2]}
    errors = write(tmp_path, outputs, data, failed=["bad"], errors={"bad": "the solver gave up"})
    assert list(errors) == ["lost", "odd", "huge"]
    assert errors["lost"].endswith("'bad', which has no result: the solver gave up")
    assert "'short' has the shape (2,)" in errors["odd"]
    assert "the limit" in errors["huge"]
    assert [path.name for path in (tmp_path / "sim.sedml").iterdir()] == ["r.csv"]
    text = html.parse(tmp_path / "index.html").getroot().text_content()
    assert "1 of 4 outputs written" in text and "the solver gave up" in text


def test_names_stay_text(tmp_path):
    name = "<script>alert(1)</script> $\\nonsense{$"
    table = report("r", "t", name=name)
    table.data_sets[0].label = "=1+1"
    outputs = [table, plot("p #1", name=name)]
    assert not write(tmp_path, outputs, {"t": T, "y": T}, warnings=[name])
    assert rows(tmp_path / "sim.sedml/r.csv")[0] == ["'=1+1"]
    page = html.parse(tmp_path / "index.html").getroot()
    assert not page.findall(".//script")
    assert page.text_content().count(name) == 3
    assert page.find(".//img").get("src") == "sim.sedml/p%20_1.png"


def test_files_stay_in_the_folder_and_apart(tmp_path):
    out = tmp_path / "out"
    outputs = [report(id_, "t") for id_ in ("../../up", "R", "r", "r", "con", "x" * 400, None)]
    assert not write(out, outputs, {"t": T}, location="../index.html")
    assert list(tmp_path.iterdir()) == [out]
    assert len({path.name.lower() for path in out.rglob("*.csv")}) == len(outputs)


def test_a_link_out_of_the_folder_is_not_followed(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "out").mkdir()
    (tmp_path / "out/sim.sedml").symlink_to(tmp_path / "elsewhere")
    assert "a link leads out" in write(tmp_path / "out", [report("r", "t")], {"t": T})["r"]
    assert not list((tmp_path / "elsewhere").iterdir())


def test_outputs_may_go_beside_the_experiment(tmp_path):
    (tmp_path / "sim.sedml").write_text("kept")
    write(tmp_path, [report("r", "t")], {"t": T})
    assert (tmp_path / "sim.sedml-outputs/r.csv").exists()


def test_a_failed_write_keeps_the_earlier_picture(tmp_path, monkeypatch):
    write(tmp_path, [plot("p")], {"t": T, "y": T})
    before = (tmp_path / "sim.sedml/p.png").read_bytes()

    def full_disk(figure, path, **options):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", full_disk)
    assert "No space left" in write(tmp_path, [plot("p")], {"t": T, "y": -T})["p"]
    assert [path.read_bytes() for path in (tmp_path / "sim.sedml").iterdir()] == [before]


def test_the_index_outlives_a_failure_of_reports_h5(tmp_path):
    data = {"wide": np.zeros((1, 30_000)), "tall": np.zeros((30_000, 1))}
    with pytest.raises(LimitError, match="the limit"):
        write(tmp_path, [report("r", *data)], data)
    assert "the limit" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_without_the_extras_the_numbers_still_come(tmp_path, monkeypatch):
    monkeypatch.setattr("sbmlforge._extras._MODULES", {"plot": "no_plots", "hdf5": "no_hdf5"})
    with pytest.warns(SbmlforgeWarning, match="pip install no_(plots|hdf5)"):
        assert not write(tmp_path, [plot("p")], {"t": T, "y": T})
    assert rows(tmp_path / "sim.sedml/p.csv")[0] == ["t", "y"]
