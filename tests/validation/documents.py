"""Small SBML documents for the tests of validation."""

import sbmlforge as sf
from sbmlforge_bindings.support import meta

MATHML = "http://www.w3.org/1998/Math/MathML"


def text(body, version="L3V2", model=""):
    """A file with `body` in its model. `<math>` gets its namespace."""
    namespace = meta.modules()["sbml"].versions[version].namespace
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<sbml xmlns="{namespace}" level="{version[1]}" version="{version[3]}">\n'
        f"<model {model}>\n{body}\n</model>\n</sbml>"
    ).replace("<math>", f'<math xmlns="{MATHML}">')


def parse(body, version="L3V2", model=""):
    return sf.parse(text(body, version, model))


def errors(document):
    """The rule of each error, apart from unit consistency."""
    return [found.rule for found in sf.validate(document, ignore="105").errors]
