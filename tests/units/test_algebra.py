import pickle

import pytest

from sbmlforge.errors import ArgumentError
from sbmlforge.sbml import UnitKind
from sbmlforge.units import Units
from sbmlforge.units.algebra import KINDS


def test_every_kind_of_the_schema_has_a_dimension():
    assert {kind.value for kind in UnitKind} == KINDS


@pytest.mark.parametrize(
    "definition",
    [
        "newton = kilogram metre / second second",
        "joule = newton metre",
        "watt = joule / second",
        "pascal = newton / metre metre",
        "coulomb = ampere second",
        "volt = watt / ampere",
        "farad = coulomb / volt",
        "ohm = volt / ampere",
        "siemens = / ohm",
        "weber = volt second",
        "tesla = weber / metre metre",
        "henry = weber / ampere",
        "gray = joule / kilogram",
        "katal = mole hertz",
        "lux = candela steradian / metre metre",
    ],
)
def test_derived_units_follow_their_definitions(definition):
    name, _, ratio = definition.partition(" = ")
    above, _, below = ratio.partition("/")
    product = Units()
    for kinds, exponent in ((above, 1), (below, -1)):
        for kind in kinds.split():
            product *= Units(kind, exponent)
    assert product == Units(name)


def test_equality_goes_by_meaning():
    assert {Units("litre"), Units("metre", 3, scale=-1)} == {Units("litre")}
    assert Units("gram", scale=3) == Units("kilogram")
    assert Units("litre") != Units("metre", 3)
    assert Units("mole") != Units("item")
    assert (Units("litre") ** (1 / 3)) ** 3 == pickle.loads(pickle.dumps(Units("litre")))


def test_factors():
    assert Units("second", multiplier=3600).factor_to(Units("second", multiplier=60)) == 60
    with pytest.raises(ArgumentError, match="mole to second"):
        Units("mole").factor_to(Units("second"))


def test_text():
    assert str(Units("mole", scale=-3) / Units("litre") ** 2) == "0.001 mole / litre^2"
    assert str(Units("second", -1)) == "1 / second"
    assert str(Units("mole") / Units("mole")) == "dimensionless"


def test_faulty_units():
    with pytest.raises(ArgumentError, match="Did you mean 'litre'"):
        Units("liter")
    with pytest.raises(ArgumentError, match="positive"):
        Units("mole", multiplier=0)
