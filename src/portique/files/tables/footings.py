"""The table of footings, and the tables of their results."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, get_args

from msgspec.structs import replace

from portique.files.tables.building import Data, computed_table, empty_table
from portique.files.tables.columns import Column, Number
from portique.files.tables.structure import reference, refuse_second
from portique.files.tables.table import Cells, Change, Contents, ModelTable
from portique.model import edits
from portique.model.foundations import Footing, Side
from portique.model.ties import set_footings
from portique.model.types import Model

if TYPE_CHECKING:
    from portique.files.tables.results import Request

SIDES: tuple[Side, ...] = get_args(Side)
_OWN = "a", "b", "h", "ex", "ey", "ratio", "fc"
_NONE = "The model has no footings. See Model > Foundations."


class Footings(ModelTable):
    title, subject, identity = "Footings", "nodes", "node"

    def columns(self, model: Model) -> list[Column]:
        return [
            reference(model, "node", aliases=("name",)),
            *(Number(key, key, "length", tip=f"Along {way}. Empty to have it sized") for key, way in ("aX", "bY")),
            Number("h", "h", "size", tip="Empty to have it chosen"),
            *(Number(key, key, "length", default=0.0, tip="From the node to the centre") for key in ("ex", "ey")),
            Number("ratio", "a / b", default=1.0),
            *(Number(f"column {way}", f"Column {way}", "size", tip="Where the column is not a member") for way in "XY"),
            *(Number(side, f"Limit {side}", "length", tip="From the node to a property line") for side in SIDES),
            Number("fc", "fc", "stress", tip="Empty for that of its column or its ties"),
        ]

    def keys(self, model: Model) -> Sequence[Any]:
        return list(model.footings)

    def cells(self, model: Model, key: Any) -> Cells:
        footing = model.footings[key]
        column = dict(zip(("column X", "column Y"), footing.column or (None, None), strict=True))
        reach = {str(side): footing.reach.get(side) for side in SIDES}
        return {"node": key, **{name: getattr(footing, name) for name in _OWN}, **column, **reach}

    def changed(self, model: Model, changes: Sequence[Change]) -> Model:
        rows = {key: self.cells(model, key) for key in model.footings}
        rows |= {key: _paired(rows[key], cells) for key, cells in changes if key is not None}
        every = [*rows.values(), *(_paired({}, cells) for key, cells in changes if key is None)]
        refuse_second((cells["node"] for cells in every), "footing")
        return set_footings(replace(model, footings={}), {cells["node"]: _footing(cells) for cells in every})

    def build(self, model: Model, cells: Cells) -> Any:
        return _footing(_paired({}, cells))

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return edits.set_supports(model, set(keys), None)


def _paired(before: Cells, given: Cells) -> Cells:
    """One side typed alone makes a square, and one side emptied empties both."""
    cells = {**before, **given}
    for pair in (("a", "b"), ("column X", "column Y")):
        if (cells[pair[0]] is None) != (cells[pair[1]] is None):
            cells |= dict.fromkeys(pair, next((given[key] for key in pair if given.get(key) is not None), None))
            cells |= dict.fromkeys(pair) if any(before.get(key) and not given.get(key, 1) for key in pair) else {}
    return cells


def _footing(cells: Cells) -> Footing:
    column = None if cells["column X"] is None else (cells["column X"], cells["column Y"])
    reach = {side: cells[side] for side in SIDES if cells[side] is not None}
    return Footing(**{name: cells[name] for name in _OWN}, column=column, reach=reach)


def soil_pressures(request: "Request") -> Contents:
    from portique.analysis.settlement import one_in, settlements

    envelope = request.envelope
    pads = envelope.solution.structure.supports.pads
    if not pads.names:
        return empty_table(_NONE)
    upper, lower = envelope.bounds(pads.pressures(envelope.solution.displacements)) + pads.overburden
    found, (a, b), (ex, ey) = settlements(envelope), pads.sides.T.tolist(), pads.offsets.T.tolist()
    data: Data = {
        ("Node", None): pads.names,
        **{(title, "length"): values for title, values in (("a", a), ("b", b), ("ex", ex), ("ey", ey))},
        ("Highest", "pressure"): upper.max(axis=1).tolist(),
        ("Lowest", "pressure"): lower.min(axis=1).tolist(),
        ("Settlement", "displacement"): found.bounds[0].tolist(),
        ("Differential", "displacement"): found.difference.tolist(),
        ("Against", None): [pads.names[row] for row in found.other],
        ("Slope", None): [one_in(slope) for slope in found.slope.tolist()],
    }
    weight = ", with the weight of footing and backfill" * bool(pads.overburden)
    return computed_table(
        "nodes", pads.names, data, f"Pressures are at the corners{weight}. A negative one is soil that pulls."
    )


def ties_compared(request: "Request") -> Contents:
    from portique.analysis.results import Results
    from portique.design.footings.comparison import compared

    def pause(stage: str, done: float) -> None:
        request.pause()

    if not (options := compared(Results(request.envelope.solution), pause)):
        return empty_table(
            "No beam ties two footings, other than those of a floor." if request.model.footings else _NONE
        )
    data: Data = {
        ("", None): [each.title for each in options],
        **{key: [each.figures.get(key) for each in options] for key in options[0].figures},
        ("Design", None): [each.verdict for each in options],
    }
    note = "Without ties, every footing is sized afresh and the ties' own loads are gone. Settlements are in service."
    return computed_table("cases", [each.title for each in options], data, note)


FOOTING_TABLES: Mapping[str, Callable[["Request"], Contents]] = {
    "Soil pressures": soil_pressures,
    "Ties compared": ties_compared,
}
