"""Products of powers of SBML's base units."""

from __future__ import annotations

import functools
import math

from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError
from ..math.arithmetic import AVOGADRO, power

_DIGITS = 5  # files round their multipliers and exponents, as in 0.3333333

# Each kind in SI: the exponents of kg, m, s, A, K, mol, cd and item.
_DIMENSIONS: dict[str, tuple[int, ...]] = {
    kind: (*exponents, *[0] * (8 - len(exponents)))
    for kinds, exponents in {
        "dimensionless avogadro radian steradian": (),
        "kilogram gram": (1,),
        "metre": (0, 1),
        "litre": (0, 3),
        "second": (0, 0, 1),
        "becquerel hertz": (0, 0, -1),
        "gray sievert": (0, 2, -2),
        "newton": (1, 1, -2),
        "pascal": (1, -1, -2),
        "joule": (1, 2, -2),
        "watt": (1, 2, -3),
        "ampere": (0, 0, 0, 1),
        "coulomb": (0, 0, 1, 1),
        "volt": (1, 2, -3, -1),
        "farad": (-1, -2, 4, 2),
        "ohm": (1, 2, -3, -2),
        "siemens": (-1, -2, 3, 2),
        "weber": (1, 2, -2, -1),
        "tesla": (1, 0, -2, -1),
        "henry": (1, 2, -2, -2),
        "kelvin Celsius": (0, 0, 0, 0, 1),
        "mole": (0, 0, 0, 0, 0, 1),
        "katal": (0, 0, -1, 0, 0, 1),
        "candela lumen": (0, 0, 0, 0, 0, 0, 1),
        "lux": (0, -2, 0, 0, 0, 0, 1),
        "item": (0, 0, 0, 0, 0, 0, 0, 1),
    }.items()
    for kind in kinds.split()
}
_SCALES = {"gram": -3.0, "litre": -3.0, "avogadro": math.log10(AVOGADRO)}

KINDS = frozenset(_DIMENSIONS)

# The decimal logarithm of a factor, so that no product overflows, and the kinds' exponents.
_Spelling = tuple[float, tuple[tuple[str, float], ...]]


class Units:
    """A unit of measurement: `(multiplier * 10^scale * kind)^exponent`, or a product of these.

    Units multiply, divide and take powers. They are equal when they measure the same thing in
    the same steps, however they are spelt: a litre is a cubic decimetre.
    """

    __slots__ = ("_dimension", "_scale", "_spelling")

    def __init__(
        self,
        kind: str = "dimensionless",
        exponent: float = 1,
        scale: int = 0,
        multiplier: float = 1,
    ) -> None:
        if kind not in KINDS:
            raise ArgumentError(f"{kind!r} is not a base unit.{suggestion(kind, KINDS)}")
        if not (0 < multiplier < math.inf and math.isfinite(exponent) and abs(scale) < 2**31):
            raise ArgumentError("A unit needs a positive multiplier, and finite numbers.")
        self._spell((math.log10(multiplier) + scale) * exponent, {str(kind): exponent})

    def _spell(self, scale: float, kinds: dict[str, float]) -> Units:
        kinds = {k: e for k, e in kinds.items() if round(e, _DIGITS) and k != "dimensionless"}
        self._spelling: _Spelling = (scale, tuple(kinds.items()))
        self._scale = scale + sum(_SCALES.get(k, 0) * e for k, e in kinds.items())
        self._dimension = tuple(
            round(sum(_DIMENSIONS[k][i] * e for k, e in kinds.items()), _DIGITS) for i in range(8)
        )
        return self

    def __mul__(self, other: Units) -> Units:
        return _product(self._spelling, other._spelling, 1)

    def __truediv__(self, other: Units) -> Units:
        return _product(self._spelling, other._spelling, -1)

    def __pow__(self, exponent: float) -> Units:
        return _product((0, ()), self._spelling, exponent)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Units):
            return NotImplemented
        return (
            self._dimension == other._dimension and abs(self._scale - other._scale) < 10**-_DIGITS
        )

    def __hash__(self) -> int:
        return hash(self._dimension)

    @property
    def is_dimensionless(self) -> bool:
        """Whether this is a pure number, of any scale: a percentage is one."""
        return not any(self._dimension)

    @property
    def has_whole_exponents(self) -> bool:
        """Whether every SI base unit occurs to a whole power."""
        return not any(exponent % 1 for exponent in self._dimension)

    def same_dimension(self, other: Units) -> bool:
        """Whether the two differ by a factor at most."""
        return self._dimension == other._dimension

    def factor_to(self, other: Units) -> float:
        """What to multiply a value in these units by, to have it in `other`."""
        if not self.same_dimension(other):
            raise ArgumentError(f"No factor converts {self} to {other}.")
        return float(f"{power(10, self._scale - other._scale):.13g}")

    def __str__(self) -> str:
        scale, kinds = self._spelling
        above = [_power(kind, e) for kind, e in kinds if e > 0]
        below = [_power(kind, -e) for kind, e in kinds if e < 0]
        factor = [f"{power(10, scale):.7g}"] if round(scale, _DIGITS) else []
        if not kinds:
            above = ["dimensionless"]
        return " / ".join([" ".join(factor + above) or "1", *below])

    def __repr__(self) -> str:
        return f"<Units {self}>"


def _power(kind: str, exponent: float) -> str:
    return f"{kind}^{exponent:.7g}".removesuffix("^1")


@functools.lru_cache(maxsize=4096)  # a model has few units and multiplies them over and over
def _product(left: _Spelling, right: _Spelling, exponent: float) -> Units:
    kinds = dict(left[1])
    for kind, own in right[1]:
        kinds[kind] = kinds.get(kind, 0) + own * exponent
    return object.__new__(Units)._spell(left[0] + right[0] * exponent, kinds)


DIMENSIONLESS = Units()
