"""Settles where each class appears: as a plugin, as a list, or in place of its base."""

from __future__ import annotations

from ..model import SchemaError
from .catalog import Catalog, declared_children


def place_classes(catalog: Catalog) -> None:
    _attach_plugins(catalog)
    _substitute(catalog)
    for module in catalog.modules.values():
        for tag, name in module.roots.items():
            catalog.classes[name].is_root = True
            catalog.classes[name].tag = catalog.classes[name].tag or tag
    for _, cls in catalog.each():
        for child in declared_children(cls):
            targets = {tag: catalog.classes[name] for tag, name in child.tags.items() if name}
            for tag, target in targets.items():
                target.tag = target.tag or tag.rpartition(":")[2]
            if child.kind == "object" and len(targets) == 1 and catalog.items(*targets.values()):
                child.kind = "list"


def _attach_plugins(catalog: Catalog) -> None:
    plugins = [(module, cls) for module, cls in catalog.each() if cls.extends]
    for module, plugin in plugins:
        host = catalog.classes[plugin.extends or ""]
        if host.plugins.setdefault(module.name, plugin.full_name) != plugin.full_name:
            raise SchemaError(plugin.place, f"{module.name} extends {host.name} twice")
    # A model has what the package adds to every element, as well as what it adds to models.
    for module, plugin in plugins:
        if base := catalog.classes[plugin.extends or ""].base:
            plugin.base = catalog.plugins(catalog.classes[base]).get(module.name)
    for module in catalog.modules.values():
        module.classes.sort(key=lambda cls: len(catalog.lineage(cls)))


def _substitute(catalog: Catalog) -> None:
    """A package's class with no place of its own may stand wherever its base from outside does."""
    children = [child for _, cls in catalog.each() for child in declared_children(cls)]
    placed = {name for child in children for name in child.tags.values()}
    for module, cls in catalog.each():
        if module.host is None or cls.full_name in placed or cls.abstract or cls.extends:
            continue
        outside = [
            c.full_name
            for c in catalog.lineage(cls)
            if not c.full_name.startswith(f"{module.name}.")
        ]
        tag = cls.tag or cls.name[0].lower() + cls.name[1:]
        for child in children:
            if outside and outside[-1] in child.tags.values():
                child.tags[f"{module.name}:{tag}"] = cls.full_name
