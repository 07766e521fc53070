"""Networks whose size and trajectories are known exactly."""

import math

import numpy as np
import pytest

import sbmlforge as sf
from tests.multi.bngl import Spec, independent_sites

TIGHT = {"rtol": 1e-10, "atol": 1e-14}


@pytest.mark.parametrize("count", [1, 3, 5])
def test_independent_sites(count):
    on, off = 1.0, 2.0
    all_on = f"A({','.join(f's{i}~P' for i in range(count))})"
    spec = independent_sites(count, on, off)._replace(patterns=(all_on, "A(s0~P!?)", "A()"))
    model = sf.expand(spec.document()).model
    assert len(model.species) - len(model.rules) == 2**count
    assert len(model.reactions) == count * 2**count

    result = sf.simulate(spec.document(), end=2, steps=10, select=["S0", "P0", "P1", "P2"], **TIGHT)
    share = on / (on + off) * (1 - np.exp(-(on + off) * result.time))
    expected = [(1 - share) ** count, share**count, share, np.ones_like(share)]
    np.testing.assert_allclose(result.values.T, expected, rtol=1e-7, atol=1e-12)


def test_homodimer_forms_at_half_the_stated_rate():
    spec = Spec("A(d)", {"A(d)": 3.0}, ["A(d) + A(d) -> A(d!1).A(d!1) 0.4"], ("A()",))
    result = sf.simulate(spec.document(), end=5, steps=10, select=["S0", "P0"], **TIGHT)
    np.testing.assert_allclose(result["S0"], 3 / (1 + 0.4 * 3 * result.time), rtol=1e-7)
    np.testing.assert_allclose(result["P0"], 3, rtol=1e-9)


def test_homodimer_equilibrium():
    on, off, total = 0.4, 0.3, 3.0
    spec = Spec("A(d)", {"A(d)": total}, [f"A(d) + A(d) <-> A(d!1).A(d!1) {on} {off}"])
    result = sf.simulate(spec.document(), end=100, steps=1, select=["S0"], **TIGHT)
    ratio = on / off  # on/2 A^2 = off D, and A + 2 D = total
    assert result["S0"][-1] == pytest.approx((math.sqrt(1 + 4 * ratio * total) - 1) / (2 * ratio))


def test_two_site_ligand_fills_binomially():
    spec = Spec(
        "L(r,r) R(l)",
        {"L(r,r)": 1.0, "R(l)": 2.0},
        ["L(r) + R(l) <-> L(r!1).R(l!1) 0.5 0.3"],
        ("L(r!+,r)", "L(r!+,r!+)"),
    )
    document = spec.document()
    document.model.species["S1"].boundary_condition = True
    result = sf.simulate(document, end=4, steps=8, select=["S0", "P0", "P1"], **TIGHT)
    share = 1 / 1.3 * (1 - np.exp(-1.3 * result.time))
    expected = [(1 - share) ** 2, 2 * share * (1 - share), share**2]
    np.testing.assert_allclose(result.values.T, expected, rtol=1e-7, atol=1e-12)


def test_a_stochastic_homodimer_needs_two_molecules():
    """The one pair reacts at k / 2 * (2 / 2) * (1 / 2) in a volume of 2."""
    spec = Spec("A(d)", {"A(d)": 2}, ["A(d) + A(d) -> A(d!1).A(d!1) 4"])
    options = {"method": "ssa", "runs": 4000, "seed": 1, "changes": {"cell": 2}}
    result = sf.simulate(spec.document(), end=1, steps=1, select="S0", **options)
    assert (result["S0"][:, -1] == 2).mean() == pytest.approx(np.exp(-1), abs=0.03)
