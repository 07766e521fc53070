"""Small experiments whose results are known in closed form."""

import warnings

import numpy as np

import sbmlforge as sf
from sbmlforge import sbml, sedml
from sbmlforge.errors import SbmlforgeWarning

TIME = "KISAO:0000832"
CVODE, GILLESPIE, NEWTON = "KISAO:0000019", "KISAO:0000029", "KISAO:0000408"
SBML = "http://www.sbml.org/sbml/level3/version2/core"
TIMES = np.linspace(0, 2, 5)


def kisao(number):
    return f"KISAO:{number:07d}"


def path(kind, id_, attribute=None):
    holder = "listOfSpecies" if kind == "species" else f"listOf{kind.title()}s"
    ending = f"/@{attribute}" if attribute else ""
    return f"/sbml:sbml/sbml:model/sbml:{holder}/sbml:{kind}[@id='{id_}']{ending}"


A, B, K = path("species", "A"), path("species", "B"), path("parameter", "k")


def species(id_, concentration, compartment="cell", only_amount=False):
    return sbml.Species(
        id=id_,
        compartment=compartment,
        initial_concentration=concentration,
        has_only_substance_units=only_amount,
    )


def reaction(id_, reactant, product, rate):
    sides = [
        [sbml.SpeciesReference(species=s, stoichiometry=1)] if s else []
        for s in (reactant, product)
    ]
    law = sbml.KineticLaw(math=rate)
    return sbml.Reaction(
        id=id_, reversible=False, reactants=sides[0], products=sides[1], kinetic_law=law
    )


def decay():
    """[A] = 10 exp(-k t) with k = 1, and [B] = 10 - [A], in a volume of 2."""
    return sbml.Model(
        id="decay",
        compartments=[sbml.Compartment(id="cell", size=2)],
        species=[species("A", 10), species("B", 0)],
        parameters=[sbml.Parameter(id="k", value=1)],
        reactions=[reaction("R", "A", "B", "cell * k * A")],
    )


def chain():
    """-> A -> B ->, whose steady state is [A] = v / k and [B] = v / 4."""
    model = decay()
    model.parameters.append(sbml.Parameter(id="v", value=3))
    model.reactions.append(reaction("inflow", None, "A", "cell * v"))
    model.reactions.append(reaction("outflow", "B", None, "cell * 4 * B"))
    return model


def algorithm(term, settings=None):
    parameters = [
        sedml.AlgorithmParameter(kisao_id=kisao(number), value=str(value))
        for number, value in (settings or {}).items()
    ]
    return sedml.Algorithm(kisao_id=term, algorithm_parameters=parameters)


def course(id_="course", term=CVODE, settings=None, initial=0, start=0, end=2, steps=4):
    return sedml.UniformTimeCourse(
        id=id_,
        initial_time=initial,
        output_start_time=start,
        output_end_time=end,
        number_of_steps=steps,
        algorithm=algorithm(term, settings),
    )


def steady(term=NEWTON):
    return sedml.SteadyState(id="course", algorithm=algorithm(term))


def vector(id_, *values):
    return sedml.VectorRange(id=id_, values=[sedml.Value(text=value) for value in values])


def set_value(target, math, model="m", **more):
    return sedml.SetValue(target=target, math=math, model_reference=model, **more)


class Study:
    """A folder with a model, and a document that has the model `m` and its task `t`."""

    def __init__(self, folder, model=None, simulation=None):
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        sf.write(sbml.Document(model=model or decay()), folder / "model.xml")
        self.document = sedml.SedDocument(simulations=[simulation or course()])
        self.document.namespaces["sbml"] = SBML
        self.model = self.add_model("m", "model.xml", task="t")

    def add_model(self, id_, source, *changes, task=None):
        model = sedml.Model(
            id=id_, source=source, language="urn:sedml:language:sbml", changes=changes
        )
        self.document.models.append(model)
        if task:
            self.add_task(task, id_)
        return model

    def add_task(self, id_, model="m", simulation=None):
        if simulation is not None:
            self.document.simulations.append(simulation)
        reference = "course" if simulation is None else simulation.id
        self.document.tasks.append(
            sedml.Task(id=id_, model_reference=model, simulation_reference=reference)
        )

    def repeat(self, id_, ranges, changes=(), tasks=("t",), reset=True, **more):
        steps = [sedml.SubTask(task=task) if isinstance(task, str) else task for task in tasks]
        task = sedml.RepeatedTask(
            id=id_,
            range=ranges[0].id,
            ranges=ranges,
            changes=changes,
            sub_tasks=steps,
            reset_model=reset,
            **more,
        )
        self.document.tasks.append(task)
        return task

    def scan(self, *values, **more):
        """The task `scan`, over values of k."""
        return self.repeat("scan", [vector("r", *values)], [set_value(K, "r", range="r")], **more)

    def show(self, id_, target=None, task="t", over=(), **more):
        """A data generator that is one variable."""
        dimensions = [sedml.AppliedDimension(target=name) for name in over]
        task = None if (target or "").startswith("#") else task
        variable = sedml.Variable(
            id=f"{id_}_variable",
            target=target,
            task_reference=task,
            applied_dimensions=dimensions,
            **more,
        )
        self.calculate(id_, variable.id, variable)

    def calculate(self, id_, math, *variables, **generators):
        """A data generator; each keyword is a variable that stands for another generator."""
        others = [sedml.Variable(id=name, target=f"#{other}") for name, other in generators.items()]
        generator = sedml.DataGenerator(id=id_, math=math, variables=[*variables, *others])
        self.document.data_generators.append(generator)

    def report(self, id_, *generators):
        sets = [sedml.DataSet(id=f"{id_}_{g}", label=g, data_reference=g) for g in generators]
        self.document.outputs.append(sedml.Report(id=id_, data_sets=sets))

    def write(self):
        sf.write(self.document, self.folder / "study.sedml")
        return self.folder / "study.sedml"

    def run(self, **options):
        return run(self.write(), **options)["study.sedml"]

    def data(self, **options):
        """The data of a run that has neither errors nor warnings."""
        result = self.run(**options)
        assert (result.errors, result.warnings) == ({}, [])
        return result.data


def run(source, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SbmlforgeWarning)
        return sf.run(source, *arguments, **options)


def decayed(k=1, start=10, times=TIMES):
    return start * np.exp(-k * times)


def close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=2e-6, atol=1e-9)


def says(messages, text):
    assert any(text in message for message in messages), f"{text!r} is not in {messages}"
