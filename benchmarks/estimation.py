"""Parameter estimation against COPASI's Levenberg-Marquardt, from the same perturbed starts.

Each time runs from the files to the fitted parameters. A start counts only if both tools give it
the same objective, which shows that they solve the same problem.
"""

import logging
import math
import tempfile
import warnings
from pathlib import Path
from time import process_time

import numpy as np
import pandas

import sbmlforge as sf
from sbmlforge.estimation.objective import Objective
from tests.conformance.suites.estimation import cases, fit_of, perturbed

from .harness import Comparison, Figure, seconds

SPREAD = 3  # each start value is off by up to this factor
CUT_OFF = 25  # seconds, after which COPASI gives the best point it has; it can go on for minutes
MARGIN = 1e-4  # objectives this close are the same: COPASI integrates at rtol 1e-6


def copasi_problem(path, fit):
    """The same model, data, bounds and starts, with every weight 1 as in the files."""
    import basico

    document = sf.read(path, sf.sedml.SedDocument)
    model = basico.load_model(str(path.parent / document.models[0].source))
    for number, description in enumerate(document.data_descriptions):
        table = pandas.read_csv(path.parent / description.source, sep="\t")
        basico.add_experiment(f"e{number}", table, data_dir=str(path.parent), model=model)
    experiments = model.getTask("Parameter Estimation").getProblem().getExperimentSet()
    for number in range(experiments.getExperimentCount()):
        columns = experiments.getExperiment(number).getObjectMap()
        for column in range(columns.size()):
            columns.setScale(column, 1.0)
    names = {row.sbml_id: name for name, row in basico.get_parameters(model=model).iterrows()}
    items = [
        {
            "name": f"Values[{names[a.id]}].InitialValue",
            "lower": a.lower,
            "upper": a.upper,
            "start": a.start,
        }
        for a in fit.adjustables
    ]
    basico.set_fit_parameters(items, model=model)
    return model


def copasi_fit(path, fit, method):
    """The objective that COPASI reports, and its parameters."""
    import basico
    import COPASI
    from basico.callbacks import reset_default_handler, set_default_handler

    model = copasi_problem(path, fit)
    set_default_handler(COPASI.CProcessReport(CUT_OFF))
    solution = basico.run_parameter_estimation(method=method, model=model, write_report=False)
    objective = model.getTask("Parameter Estimation").getProblem().getSolutionValue()
    reset_default_handler()
    basico.remove_datamodel(model)
    return objective, np.array(solution["sol"])


def our_objective(fit, values):
    objective = Objective(fit._problem)
    return objective.value(objective.space.point(values)) * objective.norm**2


def run(quick):
    logging.getLogger("basico").setLevel(logging.CRITICAL)
    warnings.simplefilter("ignore")
    times = Comparison("fit from a perturbed start", "COPASI")
    for case in cases():
        ours, theirs, spent = [], [], np.zeros(2)
        for seed in range(1 if quick else 3):
            with tempfile.TemporaryDirectory() as folder:
                path = perturbed(case, Path(folder), seed, SPREAD)
                our_time, fit = seconds(lambda path=path: fit_of(path), process_time)
                initial, _ = copasi_fit(path, fit, "Current Solution Statistics")
                if not math.isclose(initial, fit.initial_objective, rel_tol=1e-2):
                    why = f"the start gives {fit.initial_objective:.6g} here, {initial:.6g} there"
                    times.left_out[f"{case} {seed}"] = why
                    continue
                their_time, (_, values) = seconds(
                    lambda path=path, fit=fit: copasi_fit(path, fit, "Levenberg - Marquardt"),
                    process_time,
                )
            times.add(f"{case} {seed}", our_time, their_time)
            spent += our_time, their_time
            ours.append(fit.objective)
            # By one integrator for both, so that neither gains from its own integration error.
            theirs.append(our_objective(fit, values))
        good = sum(a <= b * (1 + MARGIN) for a, b in zip(ours, theirs, strict=True))
        pairs = ", ".join(f"{a:.6g} / {b:.6g}" for a, b in zip(ours, theirs, strict=True))
        yield Figure(
            f"{case}, our objective / COPASI's",
            f"no worse from {good} of {len(ours)} starts ({pairs}); "
            f"{spent[0]:.2f} s / {spent[1]:.2f} s in all, COPASI cut off at {CUT_OFF} s a start",
        )
    yield times
