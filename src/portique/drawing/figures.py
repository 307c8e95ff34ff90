"""The report's diagrams, as sheet items: the structure, its envelopes, and a beam's resistance over its demand."""

from collections.abc import Iterable

import numpy as np

from portique.analysis.envelope import Envelope, stations_along
from portique.analysis.results import Results
from portique.design.beams.checked import BeamDesign
from portique.drawing.sheet import SMALL, XY, Box, Item, Line, Text, box, line_through, meet, shortened, text_width
from portique.model.arrays import Floats, Ints

WIDTH, HEIGHT, ORDINATE = 150.0, 95.0, 9.0
OF_A_STOREY = 0.22  # the greatest ordinate, so that a value stays nearer its own floor than the next
INSET = 0.25  # of a member: a value at a joint could be that of any member there, and a line would read as its sign
_PLANE = np.array([[1.0, 0], [0, 0], [0, 1]])
_AXONOMETRIC = np.array([[0.92, -0.2], [0.55, 0.42], [0, 0.9]])


def _label(at: Floats | XY, words: str, upright: bool = True) -> Text:
    """Centred on a place."""
    x, y = float(at[0]), float(at[1])
    return Text("TEXT", (x, y - 0.9) if upright else (x + 0.9, y), words, 1.8, "centre", upright)


def _clear(labels: Iterable[Text]) -> list[Item]:
    """Each that is clear of those before it."""
    taken: list[Box] = []
    items: list[Item] = []
    for text in labels:
        extent = box([text])
        if not any(meet(extent, other, 0.4) for other in taken):
            taken.append(extent)
            items.append(text)
    return items


class Structure:
    """Some of a model's members, seen square if they lie in one upright plane."""

    def __init__(self, results: Results, rows: Ints) -> None:
        self.results, self.shape, self.rows = results, results.shape, rows
        model, index = results.model, self.shape.node_index
        whole = len(rows) == len(model.members)  # a single frame is drawn without the surfaces around it
        self.rings = {name: [index[node] for node in each.nodes] for name, each in model.surfaces.items() if whole}
        tips = np.vstack([*self.shape.tips[rows], *(self.shape.points[ring] for ring in self.rings.values())])
        flat = np.ptp(tips, axis=0) < 1e-3
        view = _PLANE if flat[1] else _PLANE[[1, 0, 2]] if flat[0] else _AXONOMETRIC
        self.view = view * (np.array([WIDTH, HEIGHT]) / np.ptp(tips @ view, axis=0).clip(min=1e-3)).min()

    def _members(self) -> list[Item]:
        edges = [line_through("AXES", self.shape.points[[*ring, ring[0]]] @ self.view) for ring in self.rings.values()]
        return [*edges, *(line_through("CONCRETE", ends) for ends in self.shape.tips[self.rows] @ self.view)]

    def _ordinate(self) -> float:
        run, rise = np.abs(np.diff(self.shape.tips[self.rows] @ self.view, axis=1)[:, 0]).T
        storeys = rise[rise > 2 * run]
        return float(np.clip(OF_A_STOREY * np.median(storeys), ORDINATE / 3, ORDINATE)) if len(storeys) else ORDINATE

    def named(self) -> list[Item]:
        model, shape = self.results.model, self.shape
        names, nodes = list(model.members), list(model.nodes)
        shown = np.unique(np.concatenate([shape.ends[self.rows].ravel(), *self.rings.values()])).tolist()
        items, places = self._members(), shape.points @ self.view
        held = set(model.supported)
        for node in (node for node in shown if nodes[node] in held):
            items.append(line_through("LINKS", places[node] + [[0, 0], [-1.5, -2.5], [1.5, -2.5], [0, 0]]))
        labels = []
        for row, ends in zip(self.rows, shape.tips[self.rows] @ self.view, strict=True):
            words, steep = shortened(names[row], 20, 1.8), abs(ends[1, 1] - ends[0, 1]) > abs(ends[1, 0] - ends[0, 0])
            labels.append((tuple(ends.mean(axis=0) + ([0.8 * len(words) + 1, 0] if steep else [0, 1.8])), words))
        labels += [(tuple(places[ring].mean(axis=0)), shortened(name, 20, 1.8)) for name, ring in self.rings.items()]
        corners = [(tuple(places[node] + [-3.8, 2]), shortened(nodes[node], 12, 1.8)) for node in shown]
        return items + _clear(_label(at, words) for at, words in (*labels, *corners))

    def envelope(self, envelope: Envelope, quantity: str) -> list[Item]:
        """Moments stand on the stretched side. Empty where there is nothing to show."""
        peaks = envelope.peaks(quantity, self.rows)
        if (most := np.abs(peaks.value).max()) < (0.5 if quantity == "T" else 0.05):
            return []
        across = self.shape.axes[:, 1 if quantity in ("Mz", "Vy") else 2] @ self.view / np.abs(self.view).max()
        runs = self.shape.axes[:, 0] @ self.view / np.abs(self.view).max()
        # An axis that points at the reader would flatten the diagram, so it is laid beside the member.
        across = np.where(np.linalg.norm(across, axis=1, keepdims=True) < 0.15, runs[:, ::-1] * [-1, 1], across)
        across *= (-1 if quantity in ("My", "Mz") else 1) * self._ordinate() / most
        stations = stations_along(envelope.solution, self.rows, 16)
        base, items = self.shape.along(stations.member, stations.x) @ self.view, self._members()
        for bound, layer in zip(envelope.at(quantity, stations), ("DIAGRAMS", "ENVELOPES"), strict=True):
            curve = base + bound[:, None] * across[stations.member]
            for own in (stations.member == row for row in self.rows):
                items.append(line_through(layer, np.vstack([base[own][:1], curve[own], base[own][-1:]])))
        rows, values, xs = np.tile(self.rows, 2), peaks.value.ravel(), peaks.x.ravel()
        xs = xs.clip(INSET * self.shape.length[rows], (1 - INSET) * self.shape.length[rows])
        offsets = values[:, None] * across[rows]
        steep = np.abs(runs[rows, 1]) > 2 * np.abs(runs[rows, 0])  # a column's values read upwards, as no beam's do
        clear = np.where(steep[:, None], [2.0, 4.5], [4.5, 2.0])
        offsets += offsets / np.linalg.norm(offsets, axis=1, keepdims=True).clip(min=1e-9) * clear
        places = self.shape.along(rows, xs) @ self.view + offsets
        order = [index for index in np.argsort(-np.abs(values))[:150] if abs(values[index]) > max(0.03 * most, 0.05)]
        return items + _clear(_label(places[index], f"{values[index]:.1f}", not steep[index]) for index in order)


def beam_figure(beam: BeamDesign) -> list[Item]:
    """Moment above, drawn on the stretched side, and shear below."""
    k, spans = WIDTH / beam.line.seats[-1].at, beam.spans
    sides = np.array([[-1.0], [1.0]])
    moments = [(span.shifted_moment * sides, span.moment_resistance * sides) for span in spans]
    shears = [(np.atleast_2d(span.shear), np.atleast_2d(span.shear_resistance)) for span in spans]
    items: list[Item] = []
    for title, curves, zero in (("M, kN·m", moments, 0.0), ("V, kN", shears, -38.0)):
        rise = 15 / max(1e-6, *(float(np.abs(curve).max()) for pair in curves for curve in pair))
        items += [Line("CONCRETE", ((0, zero), (WIDTH, zero))), Text("TEXT", (-3, zero - 1), title, SMALL, "right")]
        labels: list[Text] = []
        for span, (demand, resistance) in zip(spans, curves, strict=True):
            x = span.demand.at * k
            for layer, rows in (("DIAGRAMS", demand), ("ENVELOPES", resistance)):
                items += [line_through(layer, np.column_stack([x, zero + row * rise])) for row in rows]
            for asked, given in zip(demand, resistance, strict=True):
                at = int(np.where(np.abs(asked) >= np.abs(asked).max() - 1e-6, np.abs(given), np.inf).argmin())
                y = zero + np.sign(asked[at]) * (max(np.abs(given).max(), abs(asked[at])) * rise + 2)
                words = f"{abs(asked[at]):.0f} / {abs(given[at]):.0f}"
                half = min(text_width(words, 1.8), x[-1] - x[0]) / 2  # it stays over its own span
                labels += [_label((x[at].clip(x[0] + half, x[-1] - half), y), words)] * bool(abs(asked[at]) > 0.5)
        items += _clear(labels)
    return items + [Line("AXES", ((seat.at * k, 15), (seat.at * k, -39))) for seat in beam.line.seats]
