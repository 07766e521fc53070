import gzip
import io

import h5py
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sbmlforge as sf
from sbmlforge.errors import LimitError, ModelError, ReadError, SbmlforgeWarning, UnsupportedError
from sbmlforge.sedml import DataDescription, DataSource, Slice
from sbmlforge.sedml.data import read_dataset, select
from sbmlforge_bindings import numl

CSV = b"time,A,B,note\n0,1,10,x\n0.5,2,20,y\n1,3,,z\n"
NUML = """<numl xmlns="http://www.numl.org/numl/level1/version1" level="1" version="1">
<resultComponent id="r"><dimensionDescription>{}</dimensionDescription><dimension>{}</dimension>
</resultComponent></numl>"""


def dimensions(*levels, inner='<atomicDescription name="value" valueType="double"/>'):
    for name, kind in reversed(levels):
        inner = (
            f'<compositeDescription id="{name}" indexType="{kind}">{inner}</compositeDescription>'
        )
    return inner


def dataset(content, kind, layout=None):
    xml = layout and f"<dimensionDescription>{layout}</dimensionDescription>"
    urn = kind and f"urn:sedml:format:{kind}"
    description = DataDescription(id="d", source="file", format=urn, dimension_description=xml)
    return read_dataset(description, content)


def take(data, *slices, repeats=None):
    pieces = [
        Slice(**s) if isinstance(s, dict) else Slice(reference=s[0], value=s[1]) for s in slices
    ]
    return select(data, DataSource(id="s", slices=pieces), repeats).values


def index(data, name):
    return select(data, DataSource(id="s", index_set=name)).values.tolist()


@pytest.fixture
def table():
    return dataset(CSV, "csv", dimensions(("row", "integer"), ("column", "string")))


def test_slices_of_a_table(table):
    assert_array_equal(take(table, ("column", "B")), [10, 20, np.nan])
    assert take(table, ("column", "A"), ("row", "1")).tolist() == 2
    span = {"reference": "row", "start_index": 1, "end_index": 2}
    assert_array_equal(take(table, span, ("column", "A")), [2, 3])
    beside = {"reference": "column", "value": "A", "end_index": 1}
    assert_array_equal(take(table, beside), [1, 2])


def test_index_sets_of_a_table(table):
    assert index(table, "row") == [0, 1, 2]
    assert index(table, "column") == ["time", "A", "B", "note"]
    timed = dataset(CSV, "csv", dimensions(("time", "double"), ("column", "string")))
    assert index(timed, "time") == [0, 0.5, 1]
    assert take(timed, ("time", "5e-1"), ("column", "B")) == 20


def test_an_index_set_that_names_a_column(table):
    with pytest.warns(SbmlforgeWarning, match="names a column"):
        assert index(table, "A") == [1, 2, 3]


def test_a_slice_follows_a_repeated_task(table):
    slices = (("column", "A"), {"reference": "row", "index": "scan"})
    assert take(table, *slices, repeats={"scan": 2}) == 3
    assert_array_equal(take(table, *slices), [1, 2, 3])
    with pytest.raises(ModelError, match="too few for repeat 4"):
        take(table, *slices, repeats={"scan": 3})


@pytest.mark.parametrize(
    ("piece", "cause"),
    [
        (("column", "Time"), "no entry 'Time' along 'column'. Did you mean 'time'"),
        (("colum", "A"), "no dimension 'colum'. Did you mean 'column'"),
        (("column", "note"), "file:2: 'x' in column 'note' is not a number"),
        ({"reference": "row", "start_index": 3}, "takes none of the 3 entries"),
    ],
)
def test_a_bad_slice_names_its_cause(table, piece, cause):
    with pytest.raises(sf.Error, match=cause):
        take(table, piece)


def test_formats():
    assert take(dataset(CSV.replace(b",", b"\t"), "tsv"), ("ColumnIds", "A")).sum() == 6
    assert take(dataset(gzip.compress(CSV), None), ("ColumnIds", "A")).sum() == 6
    with pytest.raises(UnsupportedError, match="urn:sedml:format:xlsx"):
        dataset(CSV, "xlsx")


def composite(index, inner):
    return f'<compositeValue indexValue="{index}">{inner}</compositeValue>'


def atomic(*values):
    return "".join(f"<atomicValue>{value}</atomicValue>" for value in values)


def test_numl_with_gaps_and_replicates():
    values = (
        composite(0, composite("A", atomic(1)) + composite("B", atomic(2)))
        + composite(5, composite("B", atomic(4)))
        + composite(5, composite("B", atomic(6)) + composite("A", atomic(5)))
    )
    text = NUML.format(dimensions(("time", "double"), ("species", "string")), values)
    data = dataset(text.encode(), "numl")
    assert index(data, "time") == [0, 5, 5]
    assert_array_equal(take(data, ("species", "A")), [1, np.nan, 5])
    with pytest.raises(ModelError, match="2 entries '5'"):
        take(data, ("time", "5"))
    document = sf.parse(text, numl.NumlDocument)
    assert sf.parse(sf.to_xml(document), numl.NumlDocument) == document


def test_numl_tuples():
    members = "".join(f'<atomicDescription name="{n}" valueType="double"/>' for n in ("mean", "sd"))
    layout = dimensions(
        ("t", "double"), inner=f'<tupleDescription id="of">{members}</tupleDescription>'
    )
    rows = "".join(composite(t, f"<tuple>{atomic(t + 1, t / 10)}</tuple>") for t in (0, 1))
    assert_array_equal(
        take(dataset(NUML.format(layout, rows).encode(), None), ("of", "sd")), [0, 0.1]
    )
    with pytest.raises(ReadError, match="expected one tuple of 2 values"):
        dataset(NUML.format(layout, composite(0, atomic(1))).encode(), "numl")


def hdf5(fill):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        fill(file)
    return stream.getvalue()


def test_hdf5_with_scales():
    def fill(file):
        file["cube"] = np.arange(12).reshape(2, 2, 3)
        for axis, (name, values) in enumerate({"dose": [0.1, 1], "ids": [b"A", b"B"]}.items()):
            file[name] = values
            file[name].make_scale(name)
            file["cube"].dims[axis].attach_scale(file[name])

    layout = dimensions(("dose", "double"), ("species", "string"), ("step", "integer"))
    data = dataset(hdf5(fill), "hdf5", layout)
    assert_array_equal(take(data, ("dose", "1"), ("species", "A")), [6, 7, 8])
    assert index(data, "step") == [0, 1, 2]


def test_hdf5_with_several_arrays():
    content = hdf5(lambda file: file.update({"g/time": [0, 1], "g/value": [5, 6]}))
    assert_array_equal(take(dataset(content, "hdf5", dimensions(("i", "integer")))), [5, 6])
    inner = '<atomicDescription name="x" valueType="double"/>'
    stacked = dataset(content, "hdf5", dimensions(("n", "string"), ("i", "integer"), inner=inner))
    assert_array_equal(take(stacked, ("n", "time")), [0, 1])
    with pytest.raises(ModelError, match="g/time, g/value"):
        dataset(content, "hdf5")


def test_hdf5_stays_within_its_file_and_the_limit(tmp_path):
    other = tmp_path / "other.bin"
    other.write_bytes(bytes(16))
    outside = hdf5(lambda f: f.create_dataset("x", (2,), "f8", external=[(str(other), 0, 16)]))
    with pytest.raises(ReadError, match="in another file"):
        dataset(outside, "hdf5")
    with pytest.raises(LimitError, match="the limit is"):
        dataset(hdf5(lambda f: f.create_dataset("x", (10**6, 10**6), "f8", chunks=True)), "hdf5")
    with pytest.raises(ReadError, match="cannot read this as HDF5"):
        dataset(CSV, "hdf5")
