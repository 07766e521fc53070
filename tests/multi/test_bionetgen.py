"""Networks and trajectories beside BioNetGen's."""

import numpy as np
import pytest

import sbmlforge as sf
from tests.multi import peer
from tests.multi.bngl import AGGREGATION, EGFR, Spec

pytestmark = [
    pytest.mark.skipif(peer.SCRIPT is None, reason=peer.ABSENT),
    pytest.mark.filterwarnings("ignore:The network is cut off"),
]

SYMMETRIES = Spec(
    "A(x,x,y~U~P) B(z) C()",
    {"A(x,x,y~U)": 1, "B(z)": 1, "C()": 0},
    [
        "A(x) + A(x) <-> A(x!1).A(x!1) 1.1 1.3",
        "A(x).A(x) <-> A(x!1).A(x!1) 1.7 1.9",
        "A(x!1,y~U).A(x!1,y~U) -> A(x!1,y~P).A(x!1,y~P) 2.3",
        "A(y~P) + A(y~P) -> A(y~U) + A(y~U) 2.9",
        "A(x!1).A(x!1) + B(z) -> A(x!1).B(z!1) + A(x) 3.1",
        "A(x!1).B(z!1) -> A(x) 3.7",
        "A(y~P) + A(y~P) -> A(y~P) + A(y~P) + C() 4.1",
        "A(x,x) -> 0 4.3",
    ],
)


@pytest.mark.parametrize(("spec", "size"), [(EGFR, 8), (AGGREGATION, 7), (SYMMETRIES, 3)])
def test_same_network(spec, size, tmp_path):
    peer.run(spec, tmp_path, f"generate_network({{overwrite=>1,max_agg=>{size}}})")
    species, constants = peer.their_network(tmp_path)
    keys, found = peer.our_network(sf.expand(spec.document(), max_size=size))
    assert sorted(keys.values()) == sorted(species)
    assert found == pytest.approx(constants, rel=1e-7)


def test_same_trajectories(tmp_path):
    peer.run(
        EGFR, tmp_path, 'simulate({method=>"ode",t_end=>50,n_steps=>25,rtol=>1e-10,atol=>1e-8})'
    )
    expected = np.loadtxt(tmp_path / "model.cdat")[:, 1:]
    ids = {key: id for id, key in peer.our_network(sf.expand(EGFR.document()))[0].items()}
    select = [ids[key] for key in peer.their_network(tmp_path)[0]]
    result = sf.simulate(EGFR.document(), end=50, steps=25, select=select, rtol=1e-10, atol=1e-8)
    assert expected[-1].min() > 0
    np.testing.assert_allclose(result.values, expected, rtol=1e-6, atol=1e-6)
