"""Models in other documents, and the `flatten` command."""

import functools
import hashlib
import http.server
import threading

import pytest

import sbmlforge as sf
from sbmlforge import comp, sbml
from tests.comp import builders as b


def using(source, **fields):
    link = comp.ExternalModelDefinition(id="ext", source=source, **fields)
    return b.document(b.main(b.submodel("A", "ext")), external=[link])


def leaf(level=3, version=2):
    model = sbml.Model(id="leaf", parameters=[b.parameter("k")])
    return sbml.Document(level=level, version=version, model=model)


def save(document, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    sf.write(document, path)
    return path


def ids(source, **options):
    return sf.flatten(source, **options).model.parameters.ids()


def test_each_source_is_relative_to_the_file_that_names_it(tmp_path):
    save(leaf(), tmp_path / "parts" / "deep é" / "leaf.xml.gz")
    save(using("deep%20é/leaf.xml.gz"), tmp_path / "parts" / "middle.xml")
    assert ids(save(using("parts/middle.xml"), tmp_path / "top.xml")) == ["A__A__k"]
    assert ids(save(using("file:parts/middle.xml", model_ref="ext"), tmp_path / "b.xml")) == [
        "A__k"
    ]
    assert ids(using((tmp_path / "b.xml").as_uri())) == ["A__A__k"]


@pytest.mark.parametrize(("level", "version"), [(3, 1), (2, 4)])
def test_another_version_is_converted(tmp_path, level, version):
    path = save(leaf(level, version), tmp_path / "leaf.xml")
    assert 'id="A__k"' in sf.to_xml(sf.flatten(using(str(path))))


def test_a_changed_file_is_refused_unless_only_its_line_endings_differ(tmp_path):
    path = save(leaf(), tmp_path / "leaf.xml")
    content = path.read_bytes()
    pinned = using(str(path), md5=hashlib.md5(content).hexdigest().upper())
    assert ids(pinned) == ["A__k"]
    path.write_bytes(content.replace(b"\n", b"\r\n"))
    assert ids(pinned) == ["A__k"]
    path.write_bytes(content.replace(b'value="1"', b'value="2"'))
    for use in (sf.flatten, sf.Simulator):
        with pytest.raises(comp.CompositionError, match=r"has changed.*update or remove"):
            use(pinned)
    assert [d.severity for d in sf.validate(pinned) if d.rule == "comp-20306"] == ["warning"]


def test_a_missing_file_is_reported_with_its_chain(tmp_path):
    save(using("gone.xml"), tmp_path / "middle.xml")
    with pytest.raises(
        comp.CompositionError, match=r"middle.xml:\d+: in submodel A > A: .*gone.xml"
    ):
        sf.flatten(save(using("middle.xml"), tmp_path / "top.xml"))


@pytest.mark.parametrize("model_ref", [None, "ext"])
def test_files_that_use_each_other_are_refused(tmp_path, model_ref):
    save(using("../a.xml", model_ref=model_ref), tmp_path / "sub" / "b.xml")
    with pytest.raises(comp.CompositionError, match="cycle"):
        sf.flatten(save(using("sub/b.xml", model_ref=model_ref), tmp_path / "a.xml"))


def test_a_resolver_of_ones_own():
    store = {
        "urn:leaf": sf.to_xml(leaf()).encode(),
        "urn:middle": sf.to_xml(using("urn:leaf")).encode(),
    }
    calls = []

    def resolver(source, base):
        calls.append((source, base))
        return comp.Resolved(source, store[source])

    assert ids(using("urn:middle"), resolver=resolver) == ["A__A__k"]
    assert calls == [("urn:middle", None), ("urn:leaf", "urn:middle")]
    with pytest.raises(comp.CompositionError, match="urn:other"):
        ids(using("urn:other"), resolver=resolver)


@pytest.mark.parametrize("source", ["../leaf.xml", "%2e%2e/leaf.xml", "link.xml", "{outside}"])
def test_a_root_confines_the_files(tmp_path, source):
    outside = save(leaf(), tmp_path / "leaf.xml")
    top = save(using(source.format(outside=outside)), tmp_path / "root" / "top.xml")
    (top.parent / "link.xml").symlink_to(outside)
    assert ids(top) == ["A__k"]
    with pytest.raises(comp.CompositionError, match="outside the folder"):
        ids(top, resolver=comp.FileResolver(top.parent))


@pytest.fixture
def server(tmp_path):
    """Serves `tmp_path` on this machine, and records the requests."""
    requests = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    handler = functools.partial(Handler, directory=tmp_path)
    with (
        http.server.HTTPServer(("127.0.0.1", 0), handler) as httpd,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}", requests
        httpd.shutdown()


def test_urls_are_fetched_only_when_allowed(tmp_path, server):
    address, requests = server
    save(leaf(), tmp_path / "web" / "leaf.xml")
    save(using("leaf.xml"), tmp_path / "web" / "middle.xml")
    top = using(f"{address}/web/middle.xml")
    with pytest.raises(comp.CompositionError, match="allow_urls"):
        ids(top)
    assert [(d.rule, d.severity) for d in sf.validate(top)] == [("comp-20304", "warning")]
    assert requests == []
    assert ids(top, allow_urls=True) == ["A__A__k"]
    with pytest.raises(comp.CompositionError, match="404"):
        ids(using(f"{address}/gone.xml"), allow_urls=True)


def test_a_fetched_document_cannot_read_local_files(tmp_path, server):
    save(using(save(leaf(), tmp_path / "leaf.xml").as_uri()), tmp_path / "middle.xml")
    with pytest.raises(comp.CompositionError, match="cannot be used"):
        ids(using(f"{server[0]}/middle.xml"), allow_urls=True)


def test_the_command(cli, tmp_path):
    save(leaf(), tmp_path / "leaf.xml")
    top = save(using("leaf.xml"), tmp_path / "top.xml")
    assert sf.parse(cli("flatten", top).out).model.parameters.ids() == ["A__k"]
    assert cli("flatten", top, "-o", tmp_path / "flat.xml")[:2] == (0, "")
    assert sf.read(tmp_path / "flat.xml").model.parameters.ids() == ["A__k"]
    refused = cli("flatten", top, "--max-objects", 1)
    assert (refused.status, "limit of 1" in refused.err) == (1, True)
