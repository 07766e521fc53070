import gzip
import http.server
import random
import threading
import zipfile
from contextlib import suppress

import pytest

import sbmlforge as sf
from sbmlforge import sedml
from sbmlforge.errors import LimitError, ReadError
from sbmlforge.sedml import archive
from tests.capped import run_capped
from tests.corpora import ROOT
from tests.sedml.studies import A, Study, close, decayed, run, says

SEDML = "http://identifiers.org/combine.specifications/sed-ml"


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SBMLFORGE_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SBMLFORGE_MODELS", raising=False)


@pytest.fixture
def study(tmp_path):
    study = Study(tmp_path / "étude one")
    study.show("a", A)
    study.report("table", "a")
    return study


def files(study):
    study.write()
    return {file.name: file.read_bytes() for file in study.folder.iterdir()}


def pack(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return path


def manifest(*entries):
    lines = [
        f'<content location="{name}" format="{SEDML}" master="{master}"/>'
        for name, master in entries
    ]
    return f"<omexManifest>{''.join(lines)}</omexManifest>"


def test_a_created_archive_is_complete_reproducible_and_runs(study, tmp_path):
    study.write()
    for name in ("one.omex", "two.omex"):
        sedml.create_archive(study.folder, tmp_path / name)
    assert (tmp_path / "one.omex").read_bytes() == (tmp_path / "two.omex").read_bytes()
    with sedml.open_archive(tmp_path / "one.omex") as opened:
        assert opened.locations == ["manifest.xml", "model.xml", "study.sedml"]
        contents = sf.parse(opened.read("manifest.xml")).contents
    assert {c.location: (c.format.rpartition("/")[2], bool(c.master)) for c in contents} == {
        ".": ("omex", False),
        "manifest.xml": ("omex-manifest", False),
        "model.xml": ("sbml", False),
        "study.sedml": ("sed-ml", True),
    }
    close(sf.run(tmp_path / "one.omex")["study.sedml"].data["a"], decayed())


def test_a_folder_and_a_zip_without_a_manifest_run(study, tmp_path):
    members = files(study)
    close(sf.run(study.folder)["study.sedml"].data["a"], decayed())
    text = members.pop("study.sedml").decode().replace("UTF-8", "UTF-16")
    members |= {
        "old.sedx.xml": text.encode("utf-16"),
        "model.xml": gzip.compress(members["model.xml"]),
    }
    close(sf.run(pack(tmp_path / "old.sedx", members))["old.sedx.xml"].data["a"], decayed())


@pytest.mark.parametrize(
    ("text", "locations"),
    [
        (manifest(("./study.sedml", "False"), ("copy.sedml", "True")), ["copy.sedml"]),
        (manifest(("study.sedml", "false"), ("c%6Fpy.sedml", "true")), ["copy.sedml"]),
        (manifest(("study.sedml", "false"), ("Copy.sedml", "true")), ["copy.sedml"]),
        (
            manifest(("/study.sedml", "false"), ("copy.sedml", "false")),
            ["study.sedml", "copy.sedml"],
        ),
        (manifest(("renamed.sedml", "true")), ["copy.sedml", "study.sedml"]),
        ("<omexManifest", ["copy.sedml", "study.sedml"]),
    ],
)
def test_the_manifest_chooses_what_runs(study, tmp_path, text, locations):
    members = files(study)
    members |= {"copy.sedml": members["study.sedml"], "manifest.xml": text}
    wrapped = {f"folder\\{name}": content for name, content in members.items()}
    results = run(pack(tmp_path / "a.omex", wrapped))
    assert list(results) == locations
    assert results.ok


@pytest.mark.parametrize(
    ("source", "warned"),
    [
        ("../the%20models/m.xml", False),
        ("..\\the models\\m.xml", False),
        ("the models/m.xml", True),
        ("../The Models/M.xml", True),
    ],
)
def test_sources_as_people_write_them(study, tmp_path, source, warned):
    study.model.source = source
    members = files(study)
    moved = {"sedml/s.sedml": members["study.sedml"], "the models/m.xml": members["model.xml"]}
    result = run(pack(tmp_path / "a.zip", moved))["sedml/s.sedml"]
    close(result.data["a"], decayed())
    assert bool(result.warnings) == warned


def test_nothing_is_read_outside_the_archive(study, tmp_path):
    outside = tmp_path / "outside.xml"
    outside.write_bytes((study.folder / "model.xml").read_bytes())
    (study.folder / "link.xml").symlink_to(outside)
    for source in (
        "../outside.xml",
        "%2e%2e/outside.xml",
        str(outside),
        outside.as_uri(),
        "link.xml",
    ):
        study.model.source = source
        for given in (
            study.write(),
            study.folder,
            pack(tmp_path / "a.zip", {"s.sedml": study.write().read_bytes()}),
        ):
            with pytest.raises(ReadError, match=r"leads out of|there is no file"):
                run(given)


def test_nothing_is_written_outside_the_output_folder(study, tmp_path):
    members = files(study)
    members |= {"../../escaped.sedml": members["study.sedml"]}
    members["manifest.xml"] = manifest(("../../escaped.sedml", "true"), ("study.sedml", "false"))
    packed = pack(tmp_path / "a.omex", members)
    before = set(tmp_path.rglob("*"))
    results = run(packed, tmp_path / "x" / "out")
    says(results.warnings, "leads out of the archive")
    written = {file for file in set(tmp_path.rglob("*")) - before if file.is_file()}
    assert written == set(results.files)
    assert all(file.is_relative_to(tmp_path / "x" / "out") for file in written)


@pytest.mark.parametrize(
    ("limit", "value"), [("MAX_FILE_SIZE", 500), ("MAX_TOTAL_SIZE", 1500), ("MAX_ENTRIES", 1)]
)
def test_limits(study, tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(archive, limit, value)
    with pytest.raises(LimitError, match=f"{value:,}"):
        run(pack(tmp_path / "a.zip", files(study)))


def test_a_method_whose_output_cannot_be_bounded_is_refused(study, tmp_path):
    with pytest.raises(ReadError, match="deflate"):
        run(pack(tmp_path / "a.zip", files(study), zipfile.ZIP_BZIP2))


def test_what_is_no_experiment_gets_a_clear_error(study, tmp_path, cli):
    for given, cause in [
        (tmp_path / "absent.omex", "No such file"),
        (study.folder / "model.xml", "not SED-ML"),
        (study.folder, "holds no SED-ML"),
    ]:
        outcome = cli("run", given, "-o", tmp_path / "out")
        assert outcome.status == 1
        assert cause in outcome.err


def test_damaged_archives_raise_only_our_errors(study, tmp_path):
    members = {**files(study), "manifest.xml": manifest(("study.sedml", "true"))}
    whole, chance, refused = pack(tmp_path / "a.zip", members).read_bytes(), random.Random(1), 0
    for _ in range(300):
        damaged = bytearray(whole)
        for _ in range(3):  # most often in the directory, which is at the end
            damaged[-1 - int(len(whole) * chance.random() ** 3)] = chance.randrange(256)
        (tmp_path / "b.zip").write_bytes(damaged)
        refused += 1
        with suppress(sf.Error):
            run(tmp_path / "b.zip")
            refused -= 1
    assert 0 < refused < 300


@pytest.fixture
def server(study, monkeypatch):
    """Serves the model under any path but /absent, on this machine alone."""
    content, requests = (study.folder / "model.xml").read_bytes(), []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(404 if self.path == "/absent" else 200)
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests, running.url = requests, f"http://127.0.0.1:{running.server_port}"
        monkeypatch.setenv("SBMLFORGE_BIOMODELS_URL", running.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        thread = threading.Thread(target=running.serve_forever, args=[0.01])
        thread.start()
        yield running
        running.shutdown()
        thread.join()


@pytest.mark.parametrize(
    ("source", "request_"),
    [
        ("{}/models/m.xml", "/models/m.xml"),
        (
            "urn:miriam:biomodels.db:BIOMD0000000001",
            "/model/download/BIOMD0000000001?filename=BIOMD0000000001_url.xml",
        ),
    ],
)
def test_the_network_is_used_only_when_allowed_and_only_once(study, server, source, request_):
    study.model.source = source.format(server.url)
    with pytest.raises(ReadError, match="--allow-urls"):
        study.run()
    assert server.requests == []
    close(study.data(allow_urls=True)["a"], decayed())
    close(study.data()["a"], decayed())
    assert server.requests == [request_]


def test_a_local_folder_comes_before_the_network(study, server, tmp_path):
    (tmp_path / "copies").mkdir()
    for name in ("BIOMD0000000001.xml.gz", "m.xml"):
        sf.write(study.folder / "model.xml", tmp_path / "copies" / name)
    for source in ("urn:miriam:biomodels.db:BIOMD0000000001", f"{server.url}/get?filename=m.xml"):
        study.model.source = source
        close(study.data(models=tmp_path / "copies", allow_urls=True)["a"], decayed())
    assert server.requests == []


def test_a_failed_download_is_an_error(study, server):
    study.model.source = f"{server.url}/absent"
    with pytest.raises(ReadError, match="404"):
        study.run(allow_urls=True)


def test_the_example_study(tmp_path, cli):
    outcome = cli("run", ROOT / "examples" / "study", "-o", tmp_path / "out", "--format", "none")
    assert (outcome.status, outcome.out) == (0, "")
    assert "warning" not in outcome.err
    header, first, *_, last = (tmp_path / "out/clocks.sedml/synchrony.csv").read_text().split()
    assert header == "coupling,mismatch"
    assert float(last.split(",")[1]) < float(first.split(",")[1]) / 2


def test_a_zip_bomb_is_refused_with_little_memory(study, tmp_path):
    bomb = pack(tmp_path / "bomb.zip", {"study.sedml": files(study)["study.sedml"]})
    with (
        zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as packed,
        packed.open("model.xml", "w") as member,
    ):
        for _ in range(archive.MAX_FILE_SIZE // 2**20 + 1):
            member.write(b" " * 2**20)
    assert "the limit is" in run_capped(f"sf.run({str(bomb)!r})", megabytes=500)
