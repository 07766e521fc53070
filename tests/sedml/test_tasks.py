import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import sbml, sedml
from sbmlforge.errors import LimitError, SbmlforgeWarning
from sbmlforge.simulation.compiled import CompiledSystem
from tests.sedml.studies import (
    CVODE,
    TIME,
    TIMES,
    A,
    B,
    K,
    Study,
    algorithm,
    chain,
    close,
    course,
    decay,
    decayed,
    kisao,
    path,
    run,
    says,
    set_value,
    steady,
    vector,
)


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


def test_time_course(study):
    study.show("time", symbol=TIME)
    study.show("a", A)
    data = study.data()
    close(data["time"], TIMES)
    close(data["a"], decayed())


def test_the_model_starts_at_the_initial_time_and_output_may_start_later(tmp_path):
    model = decay()
    model.initial_assignments.append(sbml.InitialAssignment(symbol="A", math="2 * time"))
    study = Study(tmp_path, model, course(initial=5, start=6, end=8))
    study.show("time", symbol=TIME)
    study.show("a", A)
    data = study.data()
    close(data["time"], TIMES + 6)
    close(data["a"], decayed(times=TIMES + 1))


def test_one_step_goes_on_from_the_current_time(tmp_path):
    study = Study(tmp_path, None, sedml.OneStep(id="course", step=0.5, algorithm=algorithm(CVODE)))
    study.scan(1, 0, 2, reset=False)
    study.show("time", task="scan", symbol=TIME)
    study.show("a", A, "scan")
    data = study.data()
    close(data["time"][:, 0], [[0, 0.5], [0.5, 1], [1, 1.5]])
    close(data["a"][:, 0, -1], 10 * np.exp([-0.5, -0.5, -1.5]))


def test_scan_of_steady_states(tmp_path):
    study = Study(tmp_path, chain(), steady())
    study.scan(1, 2, 6)
    study.show("a", A, "scan")
    close(study.data()["a"], [[[3]], [[1.5]], [[0.5]]])


def test_a_scan_compiles_once_and_leaves_its_subtask_its_own_result(study, monkeypatch):
    compiled, original = [], CompiledSystem.__init__
    monkeypatch.setattr(CompiledSystem, "__init__", lambda *a: compiled.append(original(*a)))
    study.scan(2, 3)
    study.show("scanned", A, "scan")
    study.show("alone", A)
    data = study.data()
    close(data["scanned"], [[decayed(2)], [decayed(3)]])
    close(data["alone"], decayed())
    assert len(compiled) == 1


def test_without_a_reset_the_state_carries_over_and_the_clock_starts_again(study):
    study.scan(1, 2, reset=False, concatenate=True)
    study.show("time", task="scan", symbol=TIME)
    study.show("a", A, "scan")
    data = study.data()
    close(data["time"], [*TIMES, *TIMES])
    close(data["a"], [*decayed(), *decayed(2, decayed()[-1])])


@pytest.mark.parametrize("concatenate", [False, True])
def test_subtasks_run_in_order_with_their_own_changes(study, concatenate):
    study.add_task("short", simulation=course("brief", end=1, steps=2))
    refill = set_value(
        A, "5 + now", variables=[sedml.Variable(id="now", target=A, model_reference="m")]
    )
    steps = [
        sedml.SubTask(task="t", order=2, changes=[refill]),
        sedml.SubTask(task="short", order=1),
    ]
    study.scan(1, tasks=steps, concatenate=concatenate)
    study.show("a", A, "scan")
    first = decayed(times=TIMES[:3])
    second = decayed(start=5 + first[-1])
    padded = [[[*first, np.nan, np.nan], second]]
    close(study.data()["a"], [*first, *second] if concatenate else padded)


def test_an_inner_reset_keeps_what_the_outer_task_has_set(study):
    study.scan(1, 2, 3)
    study.repeat("outer", [vector("s", 4, 5)], [set_value(A, "s", range="s")], ["scan"])
    study.show("a", A, "outer")
    result = study.run()
    close(result.data["a"], [[[[decayed(k, start)] for k in (1, 2, 3)]] for start in (4, 5)])
    says(result.warnings, "the values that outer has set are kept")


def test_every_kind_of_range_advances_in_step(study):
    (study.folder / "doses.csv").write_text("dose\n7\n8\n9\n")
    source = sedml.DataSource(id="doses", slices=[sedml.Slice(reference="ColumnIds", value="dose")])
    study.document.data_descriptions.append(
        sedml.DataDescription(
            id="d", source="doses.csv", format="urn:sedml:format:csv", data_sources=[source]
        )
    )
    ranges = [
        sedml.FunctionalRange(
            id="f",
            range="log",
            math="log * a0",
            variables=[sedml.Variable(id="a0", target=A, model_reference="m")],
        ),
        sedml.UniformRange(id="log", start=1, end=100, number_of_steps=2, type="log"),
        sedml.UniformRange(id="linear", start=0, end=4, number_of_steps=4, type="linear"),
        sedml.DataRange(id="data", source_reference="doses"),
    ]
    variables = [sedml.Variable(id="x", target="#linear"), sedml.Variable(id="y", target="#data")]
    changes = [set_value(A, "f", range="f"), set_value(B, "100 * x + y", variables=variables)]
    study.repeat("scan", ranges, changes, reset=False)
    study.show("a", A, "scan")
    study.show("b", B, "scan")
    data = study.data()
    close(data["a"][:, 0, 0], [10, 100, 1000])  # a0 is read once, before the first repeat
    close(data["b"][:, 0, 0], [7, 108, 209])


@pytest.mark.parametrize(("attribute", "start"), [(None, 10), ("value", 30)])
def test_initial_assignments_follow_an_attribute_but_not_an_element(tmp_path, attribute, start):
    model = decay()
    model.initial_assignments.append(sbml.InitialAssignment(symbol="A", math="10 * k"))
    study = Study(tmp_path, model)
    study.repeat("scan", [vector("r", 3)], [set_value(path("parameter", "k", attribute), "r")])
    study.show("a", A, "scan")
    result = study.run()
    close(result.data["a"][0, 0], decayed(3, start))
    assert len(result.warnings) == (attribute is None)


def test_a_variable_keeps_its_last_value_while_another_model_runs(study):
    study.add_model("other", "#m", task="u")
    study.scan(1, tasks=["u", "t", "u"])
    study.show("a", A, "scan", model_reference="m")
    close(study.data()["a"][0], [[10] * 5, decayed(), [decayed()[-1]] * 5])


def test_a_failure_costs_only_what_depends_on_it(study, cli):
    study.add_model("lost", "absent.xml", task="broken")
    study.show("a", A)
    study.show("b", B, "broken")
    study.show("c", path("species", "a"))
    study.report("good", "a")
    study.report("bad", "b")
    with pytest.warns(SbmlforgeWarning, match="Failed"):
        results = sf.run(study.write())
    result = results["study.sedml"]
    assert not results.ok
    assert (list(result.data), list(result.errors)) == (["a"], ["broken", "b", "c"])
    assert "Did you mean 'A'" in result.errors["c"]
    with pytest.raises(sf.Error, match=r"absent\.xml"):
        result.data["b"]
    outcome = cli("run", study.write(), "-o", study.folder / "out")
    assert outcome.status == 1
    assert outcome.err.count("there is no file 'absent.xml'") == 1
    assert [file.name for file in (study.folder / "out").rglob("*.csv")] == ["good.csv"]


def test_a_failed_repeat_is_named(tmp_path):
    study = Study(tmp_path, chain(), steady())
    study.scan(1, 0)
    study.show("a", A, "scan")
    with pytest.raises(sf.Error, match=r"repeat 2 of scan \(r = 0\)"):
        study.run()


def test_a_violated_constraint_is_reported_once(tmp_path):
    model = decay()
    model.constraints.append(sbml.Constraint(math="A > 5"))
    study = Study(tmp_path, model)
    study.scan(0, 1, 2)
    study.show("a", A, "scan")
    [warning] = study.run().warnings
    assert "violated at time 0.693" in warning


def test_progress_rises_to_the_total(study):
    study.scan(1, 2, 3)
    study.show("a", A, "scan")
    calls = []
    study.run(progress=lambda done, total: calls.append(done / total))
    assert calls == sorted(calls)
    assert {round(3 * fraction) for fraction in calls} == {1, 2, 3}


def test_a_document_in_memory_runs_and_is_left_unchanged(study):
    study.show("a", A)
    study.model.changes.append(sedml.ChangeAttribute(target=K + "/@value", new_value="2"))
    document = sf.read(study.write())
    close(sf.run(document)["study.sedml"].data["a"], decayed(2))
    assert document == sf.read(study.write())


@pytest.mark.parametrize(
    ("ranges", "tasks", "cause"),
    [
        ([vector("r", 1, 2), vector("s", 1)], ["t"], "too few for 2 repeats"),
        ([vector("r", 1)], ["scan"], "scan -> scan"),
        ([vector("r", 1)], ["tt"], "Did you mean 't'"),
        ([sedml.FunctionalRange(id="r", math="1")], ["t"], "no number of repeats"),
        ([sedml.FunctionalRange(id="r", range="r", math="r")], ["t"], "depend on each other"),
        (
            [sedml.UniformRange(id="r", start=0, end=1, number_of_steps=2, type="log")],
            ["t"],
            "zero",
        ),
    ],
)
def test_a_faulty_repeated_task_is_refused(study, ranges, tasks, cause):
    study.repeat("scan", ranges, tasks=tasks)
    study.show("a", A, "scan")
    with pytest.raises(sf.Error, match=cause):
        study.run()


def test_too_many_simulations_are_refused(study):
    for level in range(30):
        study.repeat(
            f"t{level}", [vector(f"r{level}", 1)], tasks=[f"t{level - 1}" if level else "t"] * 2
        )
    study.show("a", A, "t29")
    with pytest.raises(LimitError, match="simulations"):
        study.run()


def test_too_many_points_are_refused(tmp_path):
    study = Study(tmp_path, None, course(steps=2_000_000_000))
    study.show("a", A)
    with pytest.raises(LimitError, match="values"):
        study.run()


def test_an_id_that_two_simulations_share_is_refused(study):
    study.document.simulations.append(course(end=9))
    study.show("a", A)
    with pytest.raises(sf.Error, match="several simulations"):
        study.run()


def test_features_of_a_later_version_are_not_passed_over(study):
    study.scan(1, 2, concatenate=True)
    study.show("a", A, "scan")
    file = study.write()
    file.write_text(
        file.read_text().replace("version4", "version3").replace('version="4"', 'version="3"')
    )
    result = run(file)["study.sedml"]
    close(result.data["a"], [*decayed(1), *decayed(2)])
    says(result.warnings, "uses later features")


def test_later_tasks_see_a_fitted_model_and_earlier_ones_do_not(study):
    rows = "".join(f"{t},{a}\n" for t, a in zip(TIMES, decayed(0.4), strict=True))
    (study.folder / "data.csv").write_text("t,a\n" + rows)
    sources = [
        sedml.DataSource(id=f"data_{name}", slices=[sedml.Slice(reference="ColumnIds", value=name)])
        for name in "ta"
    ]
    study.document.data_descriptions.append(
        sedml.DataDescription(
            id="d", source="data.csv", format="urn:sedml:format:csv", data_sources=sources
        )
    )
    study.show("fit_time", task=None, symbol=TIME, model_reference="m")
    study.show("fit_a", A, None, model_reference="m")
    mappings = [
        sedml.FitMapping(type="time", data_source="data_t", target="fit_time"),
        sedml.FitMapping(type="observable", data_source="data_a", target="fit_a", weight=1),
    ]
    bounds = sedml.Bounds(lower_bound=0.01, upper_bound=10, scale="log")
    study.document.tasks.append(
        sedml.ParameterEstimationTask(
            id="fit",
            model_reference="m",
            algorithm=algorithm(kisao(515)),
            objective=sedml.LeastSquareObjectiveFunction(),
            adjustable_parameters=[sedml.AdjustableParameter(target=K, bounds=bounds)],
            fit_experiments=[
                sedml.FitExperiment(
                    id="e", type="timeCourse", algorithm=algorithm(CVODE), fit_mappings=mappings
                )
            ],
        )
    )
    study.add_task("later")
    study.repeat("again", [vector("r", 1, 2)], tasks=["later"])
    study.repeat("refit", [vector("s", 10, 5)], [set_value(A, "s")], tasks=["fit", "later"])
    for task in ("t", "later", "again", "refit"):
        study.show(f"k_{task}", K, task)
    result = study.run()
    assert result.errors == {}
    assert result.fits["fit"].parameters == {"k": pytest.approx(0.4, rel=1e-4)}
    ends = [result.data[f"k_{task}"].flat[-1] for task in ("t", "later", "again")]
    assert ends == pytest.approx([1, 0.4, 0.4], rel=1e-4)
    same_start, lower_start = result.data["k_refit"][:, 1, -1]
    assert same_start == pytest.approx(0.4, rel=1e-4)
    assert lower_start < 0.1
