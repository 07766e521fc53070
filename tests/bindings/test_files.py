"""Files as people save them, and input beyond the limits."""

import bz2
import gzip
import io
import lzma
import os
import zipfile

import pytest

import sbmlforge as sf
from sbmlforge import limits
from sbmlforge.errors import LimitError, ReadError, SbmlforgeWarning, WriteError
from tests.bindings.samples import enzyme, text, with_math
from tests.capped import run_capped

XML = text(model='name="µ-calpain é"')


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{XML}'


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


FORMS = {
    "bom": declared("UTF-8").encode("utf-8-sig"),
    "utf-16": declared("UTF-16").encode("utf-16"),
    "utf-16 declared as utf-8": declared("UTF-8").encode("utf-16"),
    "utf-16 with no mark": declared("UTF-16").encode("utf-16-be"),
    "utf-8 declared as utf-16": declared("UTF-16").encode(),
    "utf-32": declared("UTF-32").encode("utf-32"),
    "latin-1": declared("ISO-8859-1").encode("latin-1"),
    "mac roman": declared("macintosh").encode("mac-roman"),
    "crlf": declared("UTF-8").replace("\n", "\r\n").encode(),
    "blank lines first": b"\xef\xbb\xbf\r\n \n" + declared("UTF-8").encode(),
    "gzip": gzip.compress(XML.encode("utf-16")),
    "bzip2": bz2.compress(XML.encode()),
    "xz": lzma.compress(XML.encode()),
    "zip": zipped(**{"a/model.xml": XML, "__MACOSX/a/._model.xml": "x", "README": "x"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(tmp_path, form):
    path = tmp_path / "mon modèle.dat"
    path.write_bytes(FORMS[form])
    assert sf.read(path) == sf.read(str(path)) == sf.parse(XML)


def test_text_ignores_its_declared_encoding():
    assert sf.parse("\ufeff" + declared("ISO-8859-1")) == sf.parse(XML)


def test_blank_lines_still_count():
    assert sf.parse(FORMS["blank lines first"]).model.line == 5


def test_a_stray_byte_leaves_the_rest_utf8():
    with pytest.warns(SbmlforgeWarning, match="5 µM"):
        assert sf.parse(XML.encode() + b"<!-- 5 \xb5M -->").model == sf.parse(XML).model


def test_an_undeclared_code_page_is_read_with_a_warning():
    with pytest.warns(SbmlforgeWarning, match=":3: .* Windows-1252"):
        assert sf.parse(declared("UTF-8").encode("cp1252")) == sf.parse(XML)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(XML.encode())[:-12], "damaged"),
        (zipped(**{"a.xml": XML, "b.xml": XML}), r"2 documents \(a.xml, b.xml\)"),
        (declared("klingon").encode(), "'klingon' is not known"),
    ],
)
def test_unreadable_bytes_name_the_cause(content, cause):
    with pytest.raises(ReadError, match=cause):
        sf.parse(content)


@pytest.mark.parametrize(
    ("suffix", "start"),
    [(".xml", b"<?xml"), (".gz", b"\x1f\x8b"), (".bz2", b"BZh"), (".zip", b"PK")],
)
def test_the_name_chooses_the_compression(tmp_path, suffix, start):
    path = tmp_path / f"model{suffix}"
    sf.write(enzyme(), path)
    assert path.read_bytes().startswith(start)
    assert sf.read(path) == enzyme()


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch, failure):
    path = tmp_path / "model.xml"
    path.write_text("earlier")

    def write_half(self, data):
        self.write_text("<?xml")
        raise failure

    monkeypatch.setattr(type(path), "write_bytes", write_half)
    with pytest.raises(WriteError if isinstance(failure, OSError) else KeyboardInterrupt):
        sf.write(enzyme(), path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("earlier", ["model.xml"])


def test_a_write_keeps_a_link_and_the_permissions(tmp_path):
    target, link = tmp_path / "model.xml", tmp_path / "link.xml"
    target.touch(mode=0o600)
    link.symlink_to(target)
    sf.write(enzyme(), link)
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o600)
    assert sf.read(target) == enzyme()


def test_limits_can_be_changed(monkeypatch):
    monkeypatch.setattr(limits, "max_file_bytes", 50)
    with pytest.raises(LimitError, match="max_file_bytes"):
        sf.parse(XML)


def nested_references(depth):
    comp = "http://www.sbml.org/sbml/level3/version1/comp/version1"
    inner = "<sBaseRef>" * depth + "</sBaseRef>" * depth
    return text(f'<listOfPorts xmlns="{comp}"><port>{inner}</port></listOfPorts>')


def test_objects_work_at_the_depth_limit():
    import pickle

    document = sf.parse(nested_references(limits.max_object_depth - 4))
    assert sf.parse(sf.to_xml(document)) == pickle.loads(pickle.dumps(document))
    assert repr(document.model.comp.ports[0]).startswith("Port(")


BEYOND = {
    "max_file_bytes": lambda: gzip.compress(b" " * 2**24) * 256,
    "max_tags": lambda: gzip.compress(b"<a/>" * 2**20) * 12,
    "max_xml_depth": lambda: with_math("<apply>" * 10**6 + "</apply>" * 10**6).encode(),
    "max_object_depth": lambda: nested_references(1000).encode(),
}


@pytest.mark.parametrize("limit", BEYOND)
def test_input_beyond_a_limit_is_refused_within_little_memory(tmp_path, limit):
    path = tmp_path / "large.xml"
    path.write_bytes(BEYOND[limit]())
    assert f"(limits.{limit})" in run_capped(f"sf.read({str(path)!r})", megabytes=700)
