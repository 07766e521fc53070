import math

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import sbml, sedml
from sbmlforge.math import Apply, Name, evaluate, parse_formula
from sbmlforge.math.arithmetic import OPERATORS
from sbmlforge.sedml import calculation
from sbmlforge_bindings.support import meta
from tests.sedml.studies import (
    TIME,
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
    says,
    species,
    steady,
    vector,
)

R = path("reaction", "R")
NAN = math.nan


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


@pytest.mark.parametrize(
    ("variable", "factor"),
    [
        ({"target": A, "symbol": kisao(838)}, 1),
        ({"target": A, "symbol": kisao(836)}, 2),
        ({"target": A, "symbol": kisao(837)}, 2e-3 * 6.02214179e23),
        ({"target": R}, 2),
        ({"target": A, "term": kisao(834), "symbol2": TIME}, -1),
        ({"target": A, "dimension_term": kisao(834), "symbol2": TIME}, -1),
        ({"target": B, "symbol": kisao(836), "term": kisao(834), "symbol2": TIME}, 2),
        ({"target": B, "symbol": kisao(654)}, 2),
        ({"target": R, "term": kisao(805), "target2": K}, 2),
    ],
)
def test_symbols_and_terms(tmp_path, variable, factor):
    model = decay()
    unit = sbml.Unit(kind="mole", scale=-3, exponent=1, multiplier=1)
    model.unit_definitions.append(sbml.UnitDefinition(id="mmol", units=[unit]))
    model.substance_units = "mmol"
    study = Study(tmp_path, model)
    study.show("x", **variable)
    close(study.data()["x"], factor * decayed())


def test_a_species_means_what_it_means_in_the_model(tmp_path):
    model = decay()
    model.species.append(species("C", 3, only_amount=True))
    study = Study(tmp_path, model)
    study.show("c", path("species", "C"))
    close(study.data()["c"], [6] * 5)


@pytest.mark.parametrize(
    ("variable", "cause"),
    [
        ({"symbol": "urn:sedml:symbol:Z"}, "neither a symbol"),
        ({"symbol": kisao(839)}, "KISAO:0000839"),
        ({"target": K, "symbol": kisao(836)}, "no species"),
        ({"target": A, "symbol": kisao(837)}, "cannot be counted"),
        ({"target": A, "dimension_term": kisao(19)}, "no known reduction"),
        ({"target": A, "dimension_term": kisao(825), "over": ["x"]}, "no dimension 'x'"),
        ({"target": "#x"}, "x -> x"),
    ],
)
def test_a_variable_without_meaning_is_refused(study, variable, cause):
    study.show("x", **variable)
    with pytest.raises(sf.Error, match=cause):
        study.run()


def test_reductions_follow_the_dimensions_that_they_name(study):
    study.scan(1, 2, 3, concatenate=True)
    table = np.array([decayed(k) for k in (1, 2, 3)])
    expected = {
        (825, ("scan",)): table.mean(axis=0),
        (829, ("t",)): table.min(axis=1),
        (826, ("scan", "t")): table.std(),
        (828, ()): table.max(),
        (827, ("scan",)): table.std(axis=0, ddof=1) / 3**0.5,
        (857, ("scan",)): table[1],
        (849, ("t",)): table.cumsum(axis=1)[:, None],
    }
    for term, over in expected:
        study.show(f"x{term}", A, "scan", over, dimension_term=kisao(term))
    data = study.data()
    for (term, _), values in expected.items():
        close(data[f"x{term}"], values)


def test_padding_does_not_count_and_a_subtask_stands_for_its_own_part(study):
    study.add_task("short", simulation=course("brief", end=1, steps=1))
    study.scan(0, 0, tasks=[sedml.SubTask(id="first", task="short"), "t"])
    study.show("mean", A, "scan", dimension_term=kisao(841))
    study.show("points", A, "scan", dimension_term=kisao(855))
    study.show("first_sum", A, "scan", ["first"], dimension_term=kisao(845))
    study.show("by_subtask", A, "scan", ["scan"], dimension_term=kisao(845))
    data = study.data()
    close([data["mean"], data["points"]], [10, 14])
    close(data["first_sum"], [20, 20])
    close(data["by_subtask"][:, :2], [[20, 20], [20, 20]])
    close(data["by_subtask"][:, 2], [NAN, 20])


def test_a_reduced_variable_lines_up_with_its_own_axes(study):
    study.scan(1, 2, 3, 4, 5)  # as many repeats as points, so that only names tell the axes apart
    study.show("a", A, "scan")
    study.show("last", A, "scan", ["t"], dimension_term=kisao(829))
    study.calculate("ratio", "x / y", x="a", y="last")
    close(study.data()["ratio"][:, 0], [decayed(k) / decayed(k)[-1] for k in range(1, 6)])


@pytest.mark.parametrize("outer", [None, True, False])
def test_a_reduced_variable_lines_up_with_concatenated_results(study, outer):
    study.add_task("short", simulation=course("brief", end=1, steps=1))
    study.scan(1, 2, 3, tasks=["t", "short"], concatenate=True)
    if outer is not None:
        study.repeat("twice", [vector("n", 1, 2)], tasks=["scan"], concatenate=outer)
    task = "scan" if outer is None else "twice"
    study.show("a", A, task)
    study.show("last", A, task, ["t"], dimension_term=kisao(829))
    study.calculate("ratio", "x / y", x="a", y="last")
    times = np.array([0, 0.5, 1, 1.5, 2, 2, 3])
    once = np.concatenate([np.exp(k * (2 - times)) for k in (1, 2, 3)])
    expected = {None: once, True: np.tile(once, 2), False: np.tile(once, (2, 1, 1))}
    np.testing.assert_allclose(study.run().data["ratio"], expected[outer], 1e-5, strict=True)


def test_padding_does_not_count_in_a_reduction_of_another_generator(study):
    study.add_task("short", simulation=course("brief", end=1, steps=1))
    study.scan(0, tasks=["t", "short"])
    study.show("a", A, "scan")
    study.show("mean", "#a", dimension_term=kisao(841))
    close(study.data()["mean"], 10)


def test_values_for_each_repeat_pair_with_the_repeats_of_another_scan(tmp_path):
    study = Study(tmp_path, chain(), steady())
    study.add_task("long", simulation=course("hours"))
    (tmp_path / "d.csv").write_text("A\n1\n2\n4\n")
    source = sedml.DataSource(id="seen", slices=[sedml.Slice(reference="ColumnIds", value="A")])
    study.document.data_descriptions.append(
        sedml.DataDescription(
            id="d", source="d.csv", format="urn:sedml:format:csv", data_sources=[source]
        )
    )
    study.scan(1, 2, 3)
    study.repeat("joined", [vector("i", 1, 2, 3)], concatenate=True)
    study.repeat("courses", [vector("j", 1, 2, 3)], tasks=["long"])
    study.show("a", A, "scan")
    study.show("three", A, "joined")
    study.show("v", path("parameter", "v"), "courses")
    study.show("mean", A, "scan", ["t"], dimension_term=kisao(825))
    study.calculate("residual", "x - y", x="a", y="seen")
    study.calculate("gap", "p - q", p="a", q="three")
    study.calculate("ratio", "u / w", u="v", w="mean")
    data = study.data()
    close(data["residual"], np.reshape([2, -0.5, -3], (3, 1, 1)))
    close(data["gap"], [0, -1.5, -2])
    close(data["ratio"], np.repeat([1, 2, 3], 5).reshape(3, 1, 5))


def value(formula, **values):
    return calculation.evaluate(parse_formula(formula), values)


def test_aggregates_ignore_missing_values_and_all_else_passes_them_on():
    x = np.array([[2, NAN], [3, 4]])
    close([value(f"{name}Of(x)", x=x) for name in ("min", "max", "sum", "product")], [2, 4, 9, 24])
    close(value("x > 2", x=x), [[0, NAN], [1, 1]])
    close(value("1^x", x=x), [[1, NAN], [1, 1]])
    close(value("piecewise(5, x > 2, 6)", x=x), [[6, NAN], [5, 5]])


def test_a_shorter_operand_is_missing_at_its_end():
    close(value("x + y", x=[1, 2, 3], y=[10, 20]), [11, 22, NAN])
    close(value("x + y", x=[[1, 2], [3, 4]], y=[10]), [[11, 12], [13, 14]])


@pytest.mark.parametrize("name", sorted(OPERATORS))
def test_arrays_agree_with_the_scalar_interpreter(name):
    operator = meta.operators().get(name)
    count = 3 if operator is None else min(operator.most or 2, 2)
    formula = Apply(name, [Name(id_) for id_ in "xyz"[:count]])
    grid = np.array(np.meshgrid(*[[-2.5, -1, 0, 0.5, 3, math.inf]] * count)).reshape(count, -1)
    expected = [
        evaluate(formula, dict(zip("xyz", map(float, point), strict=False))) for point in grid.T
    ]
    close(calculation.evaluate(formula, dict(zip("xyz", grid, strict=False))), expected)


def test_draws_are_seeded_and_made_for_each_element(tmp_path):
    study = Study(tmp_path, None, course(steps=4000))
    study.document.algorithm_parameters.append(
        sedml.AlgorithmParameter(kisao_id=kisao(488), value="7")
    )
    study.show("k", K)
    moments = {
        "uniform(k, 3)": (2, 3**-0.5),
        "normal(5, 2)": (5, 2),
        "lognormal(0, 0.25)": (1.0317, 0.262),
        "gamma(4, 0.5)": (2, 1),
        "poisson(9)": (9, 3),
    }
    for index, formula in enumerate(moments):
        study.calculate(f"x{index}", formula, k="k")
    data = study.data()
    for index, (mean, deviation) in enumerate(moments.values()):
        draws = data[f"x{index}"]
        assert (draws.mean(), draws.std()) == pytest.approx((mean, deviation), rel=0.05)
    assert np.array_equal(study.data()["x1"], data["x1"])
    assert not np.array_equal(study.data(seed=8)["x1"], data["x1"])


def test_a_functional_range_draws_in_each_repeat(study):
    ranges = [vector("r", 1, 2, 3), sedml.FunctionalRange(id="f", math="uniform(1, 2)")]
    study.repeat(
        "scan", ranges, [sedml.SetValue(target=K, model_reference="m", math="f", range="f")]
    )
    study.show("k", K, "scan")
    assert len(set(study.data()["k"][:, 0, 0])) == 3


def test_matrices_of_an_analysis_have_labels(tmp_path):
    model = decay()
    model.compartments.append(sbml.Compartment(id="outside", size=8))
    model.species["B"].compartment = "outside"
    study = Study(tmp_path, model, sedml.Analysis(id="course", algorithm=algorithm(kisao(812))))
    study.scan(1, 3)
    for term in (808, 809, 811, 813, 816):
        study.show(f"x{term}", term=kisao(term))
    study.show("jacobian", task="scan", term=kisao(812))
    result = study.run()
    close(result.data["jacobian"][:, 0], [[[-k, 0], [k / 4, 0]] for k in (1, 3)])
    assert list(result.labels["jacobian"]) == [None, None, ["A", "B"], ["A", "B"]]
    close(result.data["x811"], [[-1], [1]])
    assert list(result.labels["x811"]) == [["A", "B"], ["R"]]
    close(result.data["x809"], [[-1]])
    close(result.data["x813"], [[0, 0], [-1, 0]])
    close(result.data["x816"] @ result.data["x808"], result.data["x811"])


def test_control_analysis(tmp_path):
    study = Study(tmp_path, chain(), steady())
    for term in (801, 804, 806, 815, 817, 835):
        study.show(f"x{term}", term=kisao(term))
    study.show("scaled", A, term=kisao(802), target2=K)
    study.show("unscaled", B, term=kisao(803), target2=path("parameter", "v"))
    data = study.data()  # the reactions are R, inflow and outflow
    close(data["x804"], [[2, 0], [0, 0], [0, 8]])
    close(data["x806"], [[1, 0], [0, 0], [0, 1]])
    close(data["x801"], [[-0.5, 0.5, 0], [0, 0.125, -0.125]])
    close(data["x835"], [[-1, 1, 0], [0, 1, -1]])
    close(data["x815"], [[0, 1, 0]] * 3)
    close(abs(data["x817"]), [[3**-0.5]] * 3)
    close([data["scaled"], data["unscaled"]], [[-1], [0.25]])


def test_before_symbols_a_species_was_a_concentration_unless_molecules_were_counted(tmp_path):
    model = decay()
    model.species.append(species("C", 3, only_amount=True))
    study = Study(tmp_path, model)
    study.document.version = 3
    study.add_task("noisy", simulation=course("jumps", kisao(29)))
    study.show("smooth", path("species", "C"))
    study.show("counted", path("species", "C"), "noisy")
    result = study.run()
    close([result.data["smooth"], result.data["counted"]], [[3] * 5, [6] * 5])
    says(result.warnings, "Before L1V4")


def test_a_species_without_a_value_starts_at_zero_with_a_warning(tmp_path):
    model = decay()
    model.species["B"].initial_concentration = None
    study = Study(tmp_path, model)
    study.show("b", symbol="urn:sedml:symbol:B")
    result = study.run()
    close(result.data["b"], 10 - decayed())
    says(result.warnings, "start at 0: B")
    says(result.warnings, "taken for the model's B")
