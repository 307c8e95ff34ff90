"""The tables of moving loads, of a deck's traffic, and of its girders and bearings."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any, get_args

import numpy as np
from msgspec.structs import replace

from portique.files.tables.building import computed_table, empty_table
from portique.files.tables.columns import Column, Number
from portique.files.tables.table import Cells, Change, Contents, Incomplete, ModelTable
from portique.model.errors import ModelError
from portique.model.traffic import LaneLoad, Moving, Traffic
from portique.model.traffic_edits import fitted, renamed_action, without_actions
from portique.model.types import LimitState, Model
from portique.model.validation_traffic import girder_legs
from portique.units import Units
from portique.units.numerals import Mark

if TYPE_CHECKING:
    from portique.files.tables.results import Request

LIFTING = 0.05  # kN: a lesser pull is no uplift


class Numbers(Number):
    """Several in one cell, parted by semicolons."""

    def show(self, value: Any, units: Units) -> str:
        return "; ".join(units.exact(each, self.dimension, 4 if self.computed else 8) for each in value or ())

    def write(self, value: Any, units: Units) -> str:
        return "; ".join(Number.write(self, each, units) for each in value or ())

    def _read(self, text: str, units: Units, mark: Mark) -> Any:
        if ";" not in text and re.search(r"\d\s+\d", text):
            raise ValueError(f"‘{text[:40]}’: part the values by semicolons")
        return tuple(units.parse(part, self.dimension, mark) for part in text.split(";") if part.strip())


class MovingLoads(ModelTable):
    title, subject, identity = "Moving loads", "moving", "name"

    def columns(self, model: Model) -> list[Column]:
        return [
            Column("name", "Name"),
            Column("path", "Path", required=True, tip="Members in order, parted by semicolons"),
            Numbers("axles", "Axles", "force", required=True, tip="Downward, front first, parted by semicolons"),
            Numbers("spacings", "Spacings", "length", default=(), tip="One fewer than the axles"),
        ]

    def keys(self, model: Model) -> Sequence[Any]:
        return list(model.moving)

    def cells(self, model: Model, key: Any) -> Cells:
        each = model.moving[key]
        return {"name": key, "path": "; ".join(each.path), "axles": each.axles, "spacings": each.spacings}

    def changed(self, model: Model, changes: Sequence[Change]) -> Model:
        for key, given in changes:
            cells, taken = {**(self.cells(model, key) if key else {}), **given}, {*model.actions, *model.combinations}
            name = key or cells["name"] or next(each for n in count(1) if (each := f"Vehicle {n}") not in taken)
            if key is None and name in taken:
                raise ModelError(f"The name '{name}' is already in use")
            path, spacings = tuple(filter(None, map(str.strip, cells["path"].split(";")))), cells["spacings"]
            if key and cells["path"] == "; ".join(model.moving[key].path):  # a name may hold a semicolon
                path = model.moving[key].path
            if key is None and len(cells["axles"]) > 1 and not spacings:
                raise Incomplete("Give the spacings of the axles")
            if "spacings" not in given:  # a cell is typed at a time, so they follow the axles
                spacings = fitted(spacings, len(cells["axles"]))
            moving = {**model.moving, name: Moving(path=path, axles=cells["axles"], spacings=spacings)}
            model = renamed_action(replace(model, moving=moving), name, (cells["name"] or "") if key else name)
        return model

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return without_actions(model, keys)


def parts_of(traffic: Traffic) -> Iterator[tuple[str, LaneLoad]]:
    """Whatever a load model has that stands in a lane or drives."""
    for number, load in enumerate(traffic.loads, 1):
        yield "Each lane" + f", choice {number}" * (len(traffic.loads) > 1), load
    if traffic.abnormal:
        yield "One, anywhere", LaneLoad(vehicle=traffic.abnormal)
    yield from (("Alone", LaneLoad(vehicle=vehicle)) for vehicle in traffic.alone)


def traffic_loads(request: "Request") -> Contents:
    rows = list[dict[str, Any]]()
    for name, traffic in request.model.traffic.items():
        for where, load in parts_of(traffic):
            row: dict[str, Any] = {"name": name, "where": where, "knife": load.knife or None}
            if sizes := [value for _, value in load.uniform]:
                row["uniform"] = tuple(dict.fromkeys((max(sizes), min(sizes))))
            if vehicle := load.vehicle:
                row |= {key: getattr(vehicle, key) for key in ("axles", "spacings", "factor")}
                row["longest"] = vehicle.longest if vehicle.gap else None
            rows.append(row)
        areas = {"Carriageway": traffic.everywhere, "Footways": traffic.footway * bool(_footways(request.model))}
        rows += [{"name": name, "where": where, "pressure": q} for where, q in areas.items() if q]
    if not rows:
        return empty_table("There is no traffic. On a deck, choose Loads > Traffic.")
    columns = [
        Column("name", "Load model", computed=True),
        Column("where", "Where", computed=True),
        Numbers("axles", "Axles", "force", computed=True),
        Numbers("spacings", "Spacings", "length", computed=True),
        Number("longest", "Gap up to", "length", computed=True),
        Number("factor", "Dynamic", "factor", computed=True),
        Numbers("uniform", "Uniform", "line_load", computed=True),
        Number("knife", "Knife edge", "force", computed=True),
        Number("pressure", "Pressure", "pressure", computed=True),
    ]
    note = "Before lane factors. Two uniform loads are the ends of a curve by loaded length. Edit in Loads > Traffic."
    used = [each for each in columns if any(row.get(each.key) for row in rows)]
    return Contents(used, "moving", range(len(rows)), lambda key, some: [rows[n].get(key) for n in some], note)


def _footways(model: Model) -> int:
    return len(model.deck.footways) if model.deck else 0


def bearings(request: "Request") -> Contents:
    from portique.analysis.results import Results

    model, solution = request.model, request.envelope.solution
    if not (model.deck or model.moving):
        return empty_table("Bearings are tabled for a deck or a moving load. See Reactions.")
    results, names, values = Results(solution), list(model.supports), solution.reactions[: len(model.supports), 2]
    data: dict[Any, Sequence[Any]] = {("Bearing", None): names}
    lifting: list[list[str]] = [[] for _ in names]
    if dead := [name for name, case in model.cases.items() if case.kind == "dead"]:
        data["Dead", "force"] = (values @ solution.weights(dict.fromkeys(dead, 1.0))).tolist()
    for state in get_args(LimitState)[::-1]:
        if envelope := results.limit_state(state):
            request.pause()
            most, least = envelope.bounds(values).tolist()
            data[f"{state.capitalize()} max", "force"], data[f"{state.capitalize()} min", "force"] = most, least
            for states, force in zip(lifting, least, strict=True):
                states += [state] * (force < -LIFTING)
    data["Uplift", None] = [f"UPLIFT: {', '.join(states)}" if states else None for states in lifting]
    note = "Vertical, and positive when the bearing pushes up. The analysis lets a bearing pull: a real one would lift."
    return computed_table("nodes", names, data, note)


def girder_forces(request: "Request") -> Contents:
    from portique.analysis.envelope import stations_at

    model, envelope, each = request.model, request.envelope, request.stations
    if model.deck is None:
        return empty_table("This model has no deck.")
    shape, girders, names, xs, runs = envelope.solution.structure.shape, list[str](), list[str](), [], []
    ways = list[int]()
    for number, legs in enumerate(girder_legs(model, model.deck), 1):
        start = 0.0
        for name, forward in filter(None, legs):
            along = np.linspace(0, shape.length[shape.member_index[name]], each)
            girders, names = girders + [f"G{number}"] * each, names + [name] * each
            ways += [1 if forward else -1] * each
            xs.append(along if forward else along[::-1])
            runs.append(start + along)
            start += along[-1]
    stations = stations_at(envelope.solution, np.array([shape.member_index[n] for n in names]), np.concatenate(xs))
    data: dict[Any, Sequence[Any]] = {("Girder", None): girders, ("Member", None): names}
    data["Along", "length"] = np.concatenate(runs).tolist()
    for force, kind in (("My", "moment"), ("Vz", "force"), ("T", "moment")):
        request.pause()
        bounds = envelope.at(force, stations) * (np.array(ways) if force == "Vz" else 1)
        titles = [force] if envelope.single else [f"{force} max", f"{force} min"]
        data |= {(title, kind): side.tolist() for title, side in zip(titles, np.sort(bounds, 0)[::-1], strict=False)}
    return computed_table(
        "members", names, data, "Each joint has a row for either side. Shear is signed along the girder."
    )


TRAFFIC_TABLES: Mapping[str, Callable[["Request"], Contents]] = {"Traffic": traffic_loads, "Bearings": bearings}
DECK_TABLES = {**TRAFFIC_TABLES, "Girder forces": girder_forces}  # only the last needs a combination
