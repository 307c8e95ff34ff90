"""A file is read in one step and validated once, and neither short cut lets anything through."""

import gc

import msgspec
import numpy as np
import pytest
from msgspec import inspect
from msgspec.structs import replace
from support.frames import beam, udl

import portique as p
from portique.files.examples import example, example_titles
from portique.files.model_file import parse, serialise
from portique.model import vouching
from portique.model.vouching import vouched

SAVED = serialise(beam([0, 6], ["Pinned", "Roller"], udl(10, "AB")))


def types_in(kind, alone=True):
    """Each with whether it stands alone, rather than as one of several records in a union."""
    yield kind, alone
    parts = [field.type for field in getattr(kind, "fields", ())]
    parts += [getattr(kind, key) for key in ("item_type", "value_type") if hasattr(kind, key)]
    for part in (*parts, *getattr(kind, "item_types", ())):
        yield from types_in(part)
    options = getattr(kind, "types", ())
    for option in options:
        yield from types_in(option, sum(isinstance(each, inspect.StructType) for each in options) < 2)


FIELDS = {field.name: field.type for field in inspect.type_info(p.Model).fields}


def test_a_record_writes_no_key_that_its_file_left_out():
    """Or the count of keys could hide one that is given twice."""
    records = [each for each in types_in(inspect.type_info(p.Model)) if isinstance(each[0], inspect.StructType)]
    assert len(records) > 50
    for record, alone in records:
        assert not (alone and record.tag), record.cls
        required = {field.name: 0 for field in record.fields if field.required}
        assert len(msgspec.to_builtins(record.cls(**required))) == len(required) + bool(record.tag), record.cls


def test_only_a_template_can_nest_without_end():
    open_ended = [key for key, kind in FIELDS.items() if any(type(t) is inspect.AnyType for t, _ in types_in(kind))]
    assert open_ended == ["template"]


@pytest.mark.parametrize("table", vouching._LARGE)
def test_entries_that_are_compared_by_identity_cannot_change(table):
    changeable = (inspect.DictType, inspect.ListType, inspect.SetType, inspect.AnyType)
    assert not [kind for kind, _ in types_in(FIELDS[table].value_type) if isinstance(kind, changeable)]


@pytest.mark.parametrize("name", example_titles())
def test_the_careful_way_reads_the_same(name):
    saved = serialise(example(name))
    assert repr(parse(saved)) == repr(parse(b"\xef\xbb\xbf" + saved))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'"B": [6.0', b'"B": [5.0, 0.0, 0.0], "B": [6.0'),
        (b'"w": -10.0', b'"w": -10.0, "projected": true, "projected": false'),
        (b'"type": "line"', b'"type": "line", "type": "line"'),
        (b'"version": 1', b'"version": 1, "title": "\\u003a", "version": 1'),
    ],
)
def test_a_key_that_comes_twice_is_refused(old, new):
    assert old in SAVED
    with pytest.raises(p.ModelError, match="given twice"):
        parse(SAVED.replace(old, new))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda m: m.nodes.update(B=(0.0, 0.0, 0.0)), "zero length"),
        (lambda m: m.nodes.update(B=np.zeros(3)), "zero length"),
        (lambda m: m.nodes.update(C=m.nodes.pop("B")), "node 'B' is not defined"),
        (lambda m: m.members.clear(), "member 'AB' is not defined"),
        (lambda m: m.cases.update(Q=p.Case(loads=(p.NodalLoad(node="Z"),))), "node 'Z' is not defined"),
        (lambda m: m.sections.update(S=p.Rectangle(b=np.float64(-1), h=1)), "greater than zero"),
        (lambda m: next(iter(m.combinations.values())).factors.update(Q=float("nan")), "finite"),
    ],
)
def test_a_model_that_is_changed_in_place_is_validated_again(spoil, words):
    model = parse(SAVED)
    assert vouched(model)
    spoil(model)
    with pytest.raises(p.ModelError, match=words):
        p.analyse(model)


def test_a_node_that_is_moved_in_place_is_analysed_where_it_now_is():
    model = parse(SAVED)
    model.nodes["B"] = (8.0, 0.0, 0.0)
    assert p.analyse(model).reactions("Q")[:, 2] == pytest.approx([40, 40])  # wL/2


def test_a_model_is_forgotten_when_it_goes_and_a_copy_is_not_taken_for_it():
    model = parse(SAVED)
    key = id(model)
    assert key in vouching._VALID and not vouched(replace(model, title="Copy"))
    del model
    gc.collect()
    assert key not in vouching._VALID
