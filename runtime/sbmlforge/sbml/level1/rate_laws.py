"""The rate laws that Level 1 predefines, as the function definitions that Level 2 needs."""

from __future__ import annotations

from ...math import Math, parse_formula

# Many laws come in two forms, which differ in these parts: arguments, drive and saturation.
_FORMS = (
    ("S, {}V, Km", "V * S / Km", "S / Km"),
    ("S, P, {}Vf, Vr, KmS, KmP", "(Vf * S / KmS - Vr * P / KmP)", "(S / KmS + P / KmP)"),
)
# The names of the two forms, then the modifier, the further constants and the rate.
_PAIRS = {
    ("uui", "uur"): ("", "", "{v} / (1 + {s})"),
    ("ucii", "ucir"): ("I", "Ki", "{v} / (1 + {s} + I / Ki)"),
    ("unii", "unir"): ("I", "Ki", "{v} / ((1 + {s}) * (1 + I / Ki))"),
    ("uuci", "uucr"): ("I", "Ki", "{v} / (1 + {s} * (1 + I / Ki))"),
    ("umi", "umr"): ("I", "Kis, Kic", "{v} / (1 + I / Kis + {s} * (1 + I / Kic))"),
    ("uaii", "uar"): ("A", "Ka", "{v} / (1 + {s} + Ka / A)"),
    ("ucti", "uctr"): ("A", "Ka", "{v} / ((1 + {s}) * (1 + Ka / A))"),
    ("umai", "umar"): ("A", "Kas, Kac", "{v} / (1 + Kas / A + {s} * (1 + Kac / A))"),
    ("uhmi", "uhmr"): (
        "M",
        "Kd, a, b",
        "{v} * (1 + b * M / (a * Kd)) / (1 + M / Kd + {s} * (1 + M / (a * Kd)))",
    ),
}

_HILL = "(S / Shalf + P / Phalf)"
_HILL_DRIVE = f"Vf / Shalf * (S - P / Keq) * {_HILL}^(h - 1)"
_BACK = "Vf / (Vr * Keq)"

# The parameters of each law, and last its rate.
_LAWS = {
    "uuhr": "S, P, Vf, Km1, Km2, Keq, Vf / Km1 * (S - P / Keq) / (1 + S / Km1 + P / Km2)",
    "isouur": "S, P, Vf, KmS, KmP, Kii, Keq, "
    "Vf * (S - P / Keq) / (S * (1 + P / Kii) + KmS * (1 + P / KmP))",
    "hilli": "S, V, Shalf, h, V * S^h / (Shalf^h + S^h)",
    "hillr": f"S, P, Vf, Shalf, Phalf, h, Keq, {_HILL_DRIVE} / (1 + {_HILL}^h)",
    "hillmr": "S, P, M, Shalf, Phalf, Mhalf, Vf, Keq, h, alpha, "
    f"{_HILL_DRIVE} / ({_HILL}^h + (1 + (M / Mhalf)^h) / (1 + alpha * (M / Mhalf)^h))",
    "usii": "S, V, Km, Ki, V * S / Km / (1 + S / Km + S^2 / Ki)",
    "uai": "S, V, Ksa, Ksc, V * (S / Ksa)^2 / (1 + S / Ksc + (S / Ksa)^2 + S / Ksa)",
    "ualii": "S, I, V, Ks, Kii, n, L, "
    "V * S / Ks * (1 + S / Ks)^(n - 1) / (L * (1 + I / Kii)^n + (1 + S / Ks)^n)",
    "ordubr": "A, P, Q, Vf, Vr, KmA, KmQ, KmP, KiP, Keq, Vf * (A - P * Q / Keq) / "
    f"(KmA + A * (1 + P / KiP) + {_BACK} * (KmQ * P + KmP * Q + P * Q))",
    "ordbur": "A, B, P, Vf, Vr, KmA, KmB, KmP, KiA, Keq, Vf * (A * B - P / Keq) / "
    f"(A * B + KmA * B + KmB * A + {_BACK} * (KmP + P * (1 + A / KiA)))",
    "ppbr": "A, B, P, Q, Vf, Vr, KmA, KmB, KmP, KmQ, KiA, KiQ, Keq, Vf * (A * B - P * Q / Keq) / "
    "(A * B + KmB * A + KmA * B * (1 + Q / KiQ) "
    f"+ {_BACK} * (KmQ * P * (1 + A / KiA) + Q * (KmP + P)))",
    **{
        name: ", ".join(
            filter(
                None,
                (arguments.format(modifier and f"{modifier}, "), constants, rate.format(v=v, s=s)),
            )
        )
        for names, (modifier, constants, rate) in _PAIRS.items()
        for name, (arguments, v, s) in zip(names, _FORMS, strict=True)
    },
}

PRODUCTS = frozenset({"mass", "massi"})
"""Mass action: the product of any number of arguments."""

UNCLEAR = {
    "massr": "its arguments do not say where the substrates end",
    "usir": "the specification adds the reverse rate where every other law subtracts it",
    "hillmmr": "the specification lists arguments that its formula does not use",
    "ordbbr": "the specification's formula adds terms of different dimensions",
}
"""The laws that we leave undefined, so that simulation refuses them, each with the reason."""


def definition(name: str) -> Math | None:
    """The lambda of a predefined rate law."""
    return parse_formula(f"lambda({_LAWS[name]})") if name in _LAWS else None
