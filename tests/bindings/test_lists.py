import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbmlforge as sf
from sbmlforge.sbml import ListOfSpecies, Model, Species
from tests.bindings.samples import kept, text


def test_an_unknown_id_suggests_the_nearest():
    model = Model(species=[Species(id="ATP"), Species(id="glucose")])
    with pytest.raises(KeyError, match="Did you mean 'glucose'") as raised:
        model.species["glucse"]
    assert isinstance(raised.value, sf.Error)


def test_the_container_keeps_its_own_fields():
    xml = text('<listOfSpecies metaid="all"><annotation/><species id="S"/></listOfSpecies>')
    species = kept(xml).model.species
    assert (species.metaid, species.ids()) == ("all", ["S"])
    assert species.annotation is not None


def test_remove_takes_the_object_itself_before_an_equal_one():
    first, second = Species(id="S"), Species(id="S")
    items = ListOfSpecies([first, second])
    items.remove(second)
    assert items[0] is first


def test_a_look_up_reads_no_other_item():
    class Counting(Species):
        __slots__ = ()
        reads = 0

        def __getattribute__(self, name):
            Counting.reads += name == "id"
            return super().__getattribute__(name)

    items = ListOfSpecies(Counting(id=f"S{i}") for i in range(100))
    assert "S0" in items
    Counting.reads = 0
    assert all(f"S{i}" in items and f"T{i}" not in items for i in range(100))
    assert Counting.reads == 0


IDS = st.sampled_from("abcdef")


@given(st.lists(st.tuples(st.sampled_from(["add", "front", "drop", "rename", "swap"]), IDS, IDS)))
def test_look_up_follows_every_change(steps):
    items = ListOfSpecies()
    for step, old, new in steps:
        if step == "add" and new not in items:
            items.append(Species(id=new))
        elif step == "front" and new not in items:
            items.insert(0, Species(id=new))
        elif step == "drop" and old in items:
            del items[old]
        elif step == "rename" and old in items and new not in items:
            items[old].id = new
        elif step == "swap" and old in items and new not in items:
            items[old] = Species(id=new)
        for id in "abcdef":
            assert items.get(id) is next((item for item in items if item.id == id), None)
