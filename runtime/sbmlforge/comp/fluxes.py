"""fbc under conversion factors: it holds its numbers in attributes, which take no factor."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.sbml import Parameter, Reaction
from sbmlforge_bindings.support import meta

from .factors import ONE
from .instances import Instance
from .names import Dangling, Names
from .replacements import Fate
from .templates import Template


def unscaled(instance: Instance, template: Template, fate: Fate, names: Names) -> Iterator[str]:
    """A sentence for each bound, objective or constraint that would be in the wrong scale."""
    if "fbc" not in template.packages:
        return
    definition = instance.definition
    for obj, _, references, _, _ in template.blanks:
        for plugin, _, space, name in () if id(obj) in fate.gone else references:
            if (plugin or meta.info(obj).module) != "fbc" or not isinstance(name, str):
                continue
            if not isinstance(definition.ids[space].get(name), Parameter | Reaction):
                continue
            try:
                factor = names.find(instance, space, name).factor
            except Dangling:
                continue  # reported when the object is copied
            # A reaction's bound is right if it is converted just as the flux is.
            if factor != (names.scales(instance).rate if isinstance(obj, Reaction) else ONE):
                cause = (
                    f"The {definition.describe(obj)} uses {name!r} for flux balance, and "
                    "conversion factors would leave that in the wrong scale. fbc has no place for "
                    "a factor: state the bounds, objectives and constraints in the outer model."
                )
                yield str(instance.fault("", cause, obj))
