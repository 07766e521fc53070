"""Parameter estimation as a SED-ML task."""

import csv

import numpy as np
import pytest
from pytest import approx

import sbmlforge as sf
from sbmlforge import sbml, sedml
from tests.estimation.models import TIMES, chain, chain_data, response
from tests.sedml import studies

pytestmark = pytest.mark.filterwarnings("ignore::sbmlforge.errors.SbmlforgeWarning")
TRUE = {"k1": 0.8, "k2": 0.25}


def target(id_):
    kind, tag = ("Species", "species") if id_.isupper() else ("Parameters", "parameter")
    return f"/sbml:sbml/sbml:model/sbml:listOf{kind}/sbml:{tag}[@id='{id_}']"


def algorithm(term, settings=None):
    parameters = [
        sedml.AlgorithmParameter(kisao_id=f"KISAO:{key:07d}", value=str(value))
        for key, value in (settings or {}).items()
    ]
    return sedml.Algorithm(kisao_id=f"KISAO:{term:07d}", algorithm_parameters=parameters)


def adjustable(id_, *experiments, scale="log10", **fields):
    return sedml.AdjustableParameter(
        target=target(id_),
        bounds=sedml.Bounds(lower_bound=1e-3, upper_bound=100, scale=scale),
        experiment_references=[sedml.ExperimentReference(experiment=e) for e in experiments],
        **fields,
    )


class Study:
    def __init__(self, folder, model, *parameters, method=None):
        self.folder = folder
        sf.write(model, folder / "model.xml")
        self.task = sedml.ParameterEstimationTask(
            id="fit",
            model_reference="m",
            algorithm=method or algorithm(515),
            objective=sedml.LeastSquareObjectiveFunction(),
            adjustable_parameters=parameters,
        )
        self.document = sedml.SedDocument(
            models=[sedml.Model(id="m", language="urn:sedml:language:sbml", source="model.xml")],
            tasks=[self.task],
        )
        self.document.namespaces["sbml"] = model.namespace

    def generator(self, id_, task="fit", formula="x"):
        name = f"g{len(self.document.data_generators)}"
        where = {"symbol": "urn:sedml:symbol:time"} if id_ == "time" else {"target": target(id_)}
        variable = sedml.Variable(id=f"{name}_x", task_reference=task, **where)
        math = formula.replace("x", variable.id).replace(f"ma{variable.id}", "max")
        self.document.data_generators.append(
            sedml.DataGenerator(id=name, variables=[variable], math=math)
        )
        return name

    def data(self, values):
        name = f"d{len(self.document.data_descriptions)}"
        (self.folder / f"{name}.csv").write_text("\n".join(["value", *map(str, values)]))
        piece = sedml.Slice(reference="ColumnIds", value="value")
        self.document.data_descriptions.append(
            sedml.DataDescription(
                id=f"{name}_file",
                source=f"{name}.csv",
                format="urn:sedml:format:csv",
                data_sources=[sedml.DataSource(id=name, slices=[piece])],
            )
        )
        return name

    def mapping(self, kind, id_, values, formula="x", **fields):
        generator = self.generator(id_, formula=formula)
        return sedml.FitMapping(
            type=kind, target=generator, data_source=self.data(values), **fields
        )

    def experiment(self, id_, *mappings, steady=False):
        times = [] if steady else [self.mapping("time", "time", TIMES)]
        self.task.fit_experiments.append(
            sedml.FitExperiment(
                id=id_,
                type="steadyState" if steady else "timeCourse",
                algorithm=algorithm(407 if steady else 19),
                fit_mappings=[*times, *mappings],
            )
        )

    def observe(self, id_="e", data=None):
        data = data or chain_data()
        self.experiment(id_, *(self.mapping("observable", s, data[f"[{s}]"]) for s in "AB"))

    def run(self, **options):
        sf.write(self.document, self.folder / "study.sedml")
        return sf.run(self.folder / "study.sedml", **options)["study.sedml"]

    def failure(self):
        try:
            return self.run().errors["fit"]
        except sf.Error as error:
            return str(error)


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path, chain(0.01, 10), adjustable("k1"), adjustable("k2"))


def test_later_tasks_see_the_fitted_model(study):
    study.observe()
    course = sedml.UniformTimeCourse(
        id="s",
        initial_time=0,
        output_start_time=0,
        output_end_time=4,
        number_of_steps=4,
        algorithm=algorithm(19),
    )
    study.document.simulations.append(course)
    tasks = study.document.tasks
    tasks.insert(0, sedml.Task(id="before", model_reference="m", simulation_reference="s"))
    tasks.append(sedml.Task(id="after", model_reference="m", simulation_reference="s"))
    before, during, after = (study.generator("A", task.id) for task in tasks)
    result = study.run()
    fit = result.fits["fit"]
    assert fit.parameters == approx(TRUE, rel=1e-5)
    assert fit.objective < 1e-10 < fit.initial_objective
    assert result.data[before] == approx(10 * np.exp(-0.01 * np.arange(5)), rel=1e-4)
    assert result.data[during] == approx(chain_data()["[A]"], rel=1e-4)
    assert result.data[after] == approx(10 * np.exp(-0.8 * np.arange(5)), rel=1e-4)


def test_steady_states_with_conditions(tmp_path):
    study = Study(tmp_path, response(50, 0.01), adjustable("v", scale="linear"), adjustable("km"))
    for number, doses in enumerate([np.array([0.3]), np.array([1.0, 10])]):
        study.experiment(
            f"e{number}",
            study.mapping("experimentalCondition", "dose", doses),
            study.mapping("observable", "P", 5 * doses / (2 + doses)),
            steady=True,
        )
    assert study.run().fits["fit"].parameters == approx({"v": 5, "km": 2}, rel=1e-6)


def test_other_experiments_keep_the_initial_value(tmp_path):
    study = Study(tmp_path, chain(), adjustable("k1"), adjustable("k2", "own", initial_value=0.25))
    study.observe("own", chain_data(k2=3))
    study.observe("other")
    assert study.run().fits["fit"].parameters == approx({"k1": 0.8, "k2@own": 3}, rel=1e-5)


def test_weights_formulas_and_missing_points(study):
    a, b = chain_data()["[A]"].copy(), chain_data()["[B]"]
    weights = np.full(len(a), 0.5)
    a[1], a[2], weights[2] = np.nan, 1e3, np.nan
    study.experiment(
        "e",
        study.mapping("observable", "A", a, point_weight=study.data(weights)),
        study.mapping("observable", "B", b / b.max(), "x / max(x)", weight=4),
    )
    fit = study.run().fits["fit"]
    assert fit.parameters == approx(TRUE, rel=1e-4)
    start = chain_data(0.01, 10)
    expected = np.nansum(weights * (start["[A]"] - a) ** 2)
    expected += 4 * np.sum((start["[B]"] / start["[B]"].max() - b / b.max()) ** 2)
    assert fit.initial_objective == approx(expected, rel=1e-5)


def test_a_substitute_is_reported_and_runs_are_seeded(study):
    study.task.algorithm = algorithm(505, {498: 2, 488: 7, 517: 2, 519: 6, 523: 0.5})
    study.observe()
    result = study.run()
    assert result.fits["fit"].method == "differential-evolution"
    assert len(result.fits["fit"].starts) == 2
    assert study.run().fits["fit"].starts == result.fits["fit"].starts
    assert any("stands in for particle swarm" in warning for warning in result.warnings)
    assert any("KISAO:0000523 has no effect" in warning for warning in result.warnings)


def test_the_three_outputs(study, tmp_path):
    study.observe()
    study.document.outputs.extend(
        [
            sedml.ParameterEstimationReport(id="report", task_reference="fit"),
            sedml.ParameterEstimationResultPlot(id="result", task_reference="fit"),
            sedml.WaterfallPlot(id="waterfall", task_reference="fit"),
        ]
    )
    assert study.run(out=tmp_path / "out").ok
    folder = tmp_path / "out/study.sedml"
    rows = csv.DictReader((folder / "report.csv").read_text().splitlines())
    assert {row["parameter"]: float(row["value"]) for row in rows} == approx(TRUE, rel=1e-5)
    assert len((folder / "report.residuals.csv").read_text().splitlines()) == 17
    assert {path.name for path in folder.glob("*.png")} == {"result.png", "waterfall.png"}
    assert not sf.validate(tmp_path / "study.sedml")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda task: setattr(task, "algorithm", algorithm(19)), "not a known method"),
        (lambda task: setattr(task, "algorithm", algorithm(515, {498: "x"})), "whole number"),
        (
            lambda task: setattr(task.fit_experiments[0], "algorithm", algorithm(29)),
            "deterministic",
        ),
        (lambda task: task.fit_experiments[0].fit_mappings.pop(0), "maps no time"),
        (lambda task: setattr(task.adjustable_parameters[0].bounds, "upper_bound", 0), "is empty"),
    ],
)
def test_faults_are_named(study, spoil, cause):
    study.observe()
    spoil(study.task)
    assert cause in study.failure()


@pytest.mark.parametrize("adjusted", [["k"], ["k", "A"]])
def test_a_fit_simulates_computed_changes_as_other_tasks_do(tmp_path, adjusted):
    model = studies.decay()  # [A] starts at q, which is 10 until the model is initialised
    model.parameters.append(sbml.Parameter(id="q", value=10))
    model.initial_assignments.append(sbml.InitialAssignment(symbol="A", math="q"))
    study = Study(tmp_path, sbml.Document(model=model), *map(adjustable, adjusted))
    study.document.models["m"].changes[:] = [
        sedml.ComputeChange(target=target("q"), math="100"),
        sedml.ComputeChange(target=studies.path("compartment", "cell"), math="4"),
    ]
    study.experiment("e", study.mapping("observable", "A", 5 * np.exp(-0.5 * TIMES)))
    study.document.simulations.append(studies.course())
    study.document.tasks.append(
        sedml.Task(id="later", model_reference="m", simulation_reference="course")
    )
    later = study.generator("A", "later")
    result = study.run()
    expected = {"k": 0.5, "[A]": 5} if "A" in adjusted else {"k": 0.5}
    assert result.fits["fit"].parameters == approx(expected, rel=1e-5)
    assert result.data[later] == approx(studies.decayed(0.5, 5), rel=1e-5)
