"""Runs that would not end, or would not fit."""

import gc
import signal
import threading
import weakref

import pytest

from sbmlforge.errors import LimitError
from sbmlforge.simulation import delays, graph
from sbmlforge.simulation.errors import SimulationError
from sbmlforge.simulation.solvers import sundials
from tests.capped import run_capped
from tests.simulation.equations import course, event, start, system

SWING = system({"x": 1, "v": 0}, rates={"x": "v", "v": "-x"})


def test_events_that_trigger_each_other_without_end():
    events = [event("x > 0", {"x": "-1"}, initial_value=False), event("x < 0", {"x": "1"})]
    with pytest.raises(LimitError, match="100,000 events are executed at time 0"):
        course(system({"x": 1}, events=events), [1], "x")


def test_events_that_pile_up():
    piling = system({"x": 1}, events=[event("rem(time, 1) > 0.5", {"x": "0"}, delay="1e9")])
    with pytest.raises(LimitError, match="20,000 events are waiting"):
        course(piling, [1e6], "x")


@pytest.mark.parametrize(
    "endless",
    [
        SWING,
        system({"x": 0}, rates={"x": "floor(time)"}),
        system({"x": 0}, events=[event("time > x", {"x": "time + 1e-12"})]),
    ],
)
def test_max_steps_bounds_steps_switches_and_events(endless):
    with pytest.raises(SimulationError, match=r"2,000 steps.*max_steps"):
        course(endless, [1e9], "x", max_steps=2000)


def test_a_function_bomb_and_a_huge_table_are_refused_in_little_memory():
    statements = """
    from sbmlforge.math import Lambda, parse_formula as formula
    from sbmlforge.simulation.compiled import CompiledSystem
    from sbmlforge.simulation.run import Run
    from sbmlforge.simulation.system import System, Variable
    try:
        Run(CompiledSystem(System([Variable("x", 1)]))).integrate(range(10**9), ["x"])
    except sf.Error as error:
        print(error)
    bodies = ["x + 1"] + [f"f{i}(f{i}(x))" for i in range(60)]
    functions = {f"f{i}": Lambda(["x"], formula(body)) for i, body in enumerate(bodies)}
    CompiledSystem(System([Variable("x", 1, rate=formula("f60(x)"))], functions=functions))"""
    messages = run_capped(statements.strip())
    assert "OUTPUT_LIMIT" in messages and "EXPANSION_LIMIT" in messages


def test_the_graph_has_a_limit(monkeypatch):
    monkeypatch.setattr(graph, "NODE_LIMIT", 2000)
    rules = {f"y{i + 1}": f"delay(y{i}, 1) + delay(y{i}, {i + 2})" for i in range(30)}
    with pytest.raises(LimitError, match="NODE_LIMIT"):
        start(system({"y0": 1}, rates={"y0": "1"}, rules=rules))


def test_the_history_has_a_limit(monkeypatch):
    monkeypatch.setattr(delays, "HISTORY_LIMIT", 50_000)
    with pytest.raises(LimitError, match="HISTORY_LIMIT"):
        course(system({"x": 0}, rates={"x": "cos(time) + 0 * delay(x, time)"}), [1e4], "x")


@pytest.mark.parametrize("backend", ["sundials", "scipy"])
def test_ctrl_c_stops_the_compiled_loop_and_the_run_is_still_good(backend):
    run = start(SWING, max_steps=10**15, backend=backend)
    run.integrate([1], [])
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            run.integrate([1e12], [])
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    run.reset()
    assert run.integrate([1], ["x"])[0, 0] == pytest.approx(0.5403023)


def test_a_dropped_run_frees_its_solver_and_its_machine_code(monkeypatch):
    sundials.library()
    gc.collect()
    freed, free = [], sundials._free
    monkeypatch.setattr(sundials, "_free", lambda *owned: freed.append(free(*owned)))
    run = start(SWING)
    run.compiled.rates.optimise()
    run.integrate([1], [])
    code = weakref.ref(run.compiled.rates._machine_code[0])
    del run
    gc.collect()
    assert len(freed) == 1
    assert code() is None
