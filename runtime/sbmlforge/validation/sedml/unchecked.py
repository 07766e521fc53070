"""The numbers of Appendix B that are never reported, with the reason."""

from ..registry import not_checked


def _declare(numbers: str, reason: str) -> None:
    not_checked(" ".join(f"sedml-{number}" for number in numbers.split()), reason)


_declare(
    """20201 20301 20401 20601 20701 20801 21001 21101 21201 21301 21401 21601 21701 21801 21901
    22001 22101 22201 22401 22801 22901 23001 23101 23201 23301 23501 23601 23701 23801 23901 24001
    24101 24301 24401 24501 24601 24701 24801 24901 25001 25101 25201 25301 25401 25501 25601 25701
    25801 25901 26001""",
    "A missing or unknown attribute is reported under the rule that lists the class's attributes.",
)
_declare(
    """20202 20302 20502 20702 20902 21102 21402 21602 21702 21802 22302 22402 22602 22802 23102
    23202 23502 23602 23702 23802 24002 24102 24302 24502 24802 25102""",
    "A repeated or unknown child is reported under the rule that lists the class's children.",
)
_declare(
    """20214 20222 22407 22408 22809 22810 22811 22812 23106 23107 23108 23109 23207 23208 23606
    23607 23608 23609""",
    "A kind of list has the same numbers wherever it stands.",
)
_declare(
    "20306 20404 20604 20705 20709 20710 21105 22204 22405 22406 22807 23605",
    "Every attribute value is a string.",
)
_declare("21007 22907", "numberOfPoints is checked as numberOfSteps.")
_declare("22752 22753", "A removeXML has no XML child.")
