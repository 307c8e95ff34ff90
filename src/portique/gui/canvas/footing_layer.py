"""Footings: their outlines and property lines, the soil's pressure, their settlement and their utilisation."""

from typing import TYPE_CHECKING

import numpy as np

from portique.analysis.footings import CORNERS, Pads, pads
from portique.gui.canvas.labels import Caption
from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.result_layers import BUSY, uses
from portique.gui.canvas.scene import Scene, unit
from portique.model.arrays import Floats

if TYPE_CHECKING:
    from portique.analysis.envelope import Envelope
    from portique.analysis.results import Results
    from portique.design.reinforce import Design

UNSIZED = 1.0  # m: the side at which a footing is drawn until it has been sized
CELLS, BANDS = 10, 8
MOST_LABELLED = 60  # footings in view


class _View:
    def __init__(self, picture: Picture, scene: Scene, found: Pads) -> None:
        self.picture, self.scene, self.pads, self.theme = picture, scene, found, scene.display.theme
        self.units, self.corners = scene.display.units, self.project(found.corners)
        self.shown = scene.shown_nodes[found.nodes]
        seen = np.flatnonzero(self.shown & picture.visible(scene.nodes[found.nodes]))
        self.labelled: list[int] = [] if picture.draft or len(seen) > MOST_LABELLED else seen.tolist()

    def project(self, points: Floats) -> Floats:
        """(footings, k, 2) in plan from the nodes -> pixels."""
        lifted = np.concatenate([points, np.zeros((*points.shape[:2], 1))], axis=2)
        return self.scene.camera.project(lifted + self.scene.shape.points[self.pads.nodes, None])

    def beneath(self, row: int, text: str, colour: str, rank: float = 3) -> None:
        corners = self.corners[row]
        self.picture.labels.append(Label(text, (corners[:, 0].mean(), corners[:, 1].max() + 2), colour, (1, 1), rank))

    def wash(self, envelope: "Envelope", scale: float, base: float) -> tuple[Floats, Floats]:
        """Colours `scale` times the settlement, plus `base`. Returns its bounds at the corners, and the range."""
        steps = (np.arange(CELLS) + 0.5) / CELLS - 0.5
        middles = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)

        def placed(shares: Floats) -> Floats:
            return np.asarray(self.pads.offsets[:, None] + shares * self.pads.sides[:, None])

        def bounds(shares: Floats) -> Floats:
            return envelope.bounds(self.pads.settlement(envelope.solution.displacements, placed(shares))) * scale + base

        (upper, lower), corners = bounds(middles), bounds(CORNERS)
        low, high = max(float(corners[0].min()), 0.0), max(float(corners.max()), 0.0)
        low = 0.0 if high - low < 0.01 * high else low
        band = ((upper - low) / (high - low + 1e-12) * BANDS).astype(int).clip(0, BANDS - 1)
        cells = self.project(placed((middles[:, None] + CORNERS / CELLS).reshape(-1, 2))).reshape(*band.shape, 4, 2)
        shown = self.shown[:, None]
        for each in range(BANDS):
            self.picture.polygons(cells[shown & (band == each) & (lower >= 0)], self.theme.positive, 0.1 + 0.09 * each)
        self.picture.polygons(cells[shown & (lower < 0)], self.theme.warning, 0.5)
        return corners, np.array([low, high])


def draw_footings(picture: Picture, scene: Scene, results: "Results | None", design: "Design | None") -> list[Caption]:
    """Returns its captions."""
    model, display = scene.model, scene.display
    asked = display.diagram in ("soil", "settlement") and display.step != "Design"
    if not model.footings:
        return [[("The model has no footings", display.theme.ink)]] * asked
    results = results if results and results.pads.names == tuple(model.footings) else None
    sides = np.array([(each.a or UNSIZED, each.b or UNSIZED) for each in model.footings.values()])
    view, captions = (
        _View(picture, scene, results.pads if results else pads(model, scene.shape, sides)),
        list[Caption](),
    )
    if asked and results and display.source:
        envelope = display.source.envelope(results)
        captions = (_pressure if display.diagram == "soil" else _settlement)(view, envelope, display.source.name)
    elif design and display.step == "Design":
        _utilisation(view, design)
    else:
        picture.polygons(view.corners[view.shown], display.theme.support, 0.12)
    known = np.array([bool(results or each.a) for each in model.footings.values()])
    rings = view.corners[:, [0, 1, 2, 3, 0]]
    edge_on = abs(scene.camera.basis[2, 2]) < 0.05
    picture.lines(rings[view.shown & known], display.theme.support, 6 if edge_on else 1.4)
    picture.lines(rings[view.shown & ~known], display.theme.support, 1, dashed=True)
    _property_lines(view)
    for row in view.labelled if display.step == "Model" and not asked else ():
        if known[row]:
            size = " × ".join(view.units.number(side, "length") for side in view.pads.sides[row])
            view.beneath(row, size, display.theme.support, 1)
    return captions


def _property_lines(view: _View) -> None:
    for row, footing in enumerate(view.scene.model.footings.values()):
        for side, reach in footing.reach.items() if view.shown[row] else ():
            axis, ends = "XY".index(side[1]), np.tile(view.scene.shape.points[view.pads.nodes[row]], (2, 1))
            ends[:, axis] += reach if side[0] == "+" else -reach
            ends[:, 1 - axis] += view.pads.corners[row, [0, 2], 1 - axis] + np.array([-0.6, 0.6])
            view.picture.lines(view.scene.camera.project(ends)[None], view.theme.negative, 1.5, dashed=True)


def _pressure(view: _View, envelope: "Envelope", name: str) -> list[Caption]:
    from portique.analysis.soil_pressure import SLACK, allowable

    model, found, theme = view.scene.model, view.pads, view.theme
    (upper, lower), (low, high) = view.wash(envelope, found.ks, found.overburden)
    each = envelope.each(found.pressures(envelope.solution.displacements))[0] + found.overburden
    service = [
        name in model.combinations and model.combinations[name].limit_state == "service" for name in envelope.names
    ]
    limits = np.array([allowable(model, n) if on else np.inf for n, on in zip(envelope.names, service, strict=True)])
    faulty = (each > limits * (1 + SLACK)).any(axis=2) | (lower < -1e-6)

    def number(value: float) -> str:
        size = view.units.size("pressure")
        return f"{round(value / size, 1 if size > 2 or high < 20 else None) + 0:g}"

    crowded = len(view.labelled) < int(view.shown.sum()) > MOST_LABELLED
    for row in view.labelled:
        roomy = np.ptp(view.corners[row], axis=0).min() > (14 if envelope.single else 36)
        crowded |= not roomy
        for corner in (
            range(4) if roomy else [int(lower[row].argmin() if lower[row].min() < -1e-6 else upper[row].argmax())]
        ):
            at, values = view.corners[row, corner], (lower[row, corner], upper[row, corner])
            text, away = (
                " to ".join(dict.fromkeys(map(number, values if roomy or faulty[row, corner] else values[1:]))),
                unit(at - view.corners[row].mean(axis=0)),
            )
            colour = theme.warning if faulty[row, corner] else theme.ink
            view.picture.labels.append(
                Label(text, at, colour, tuple(away), 3 + faulty[row, corner] + values[1] / (high + 1))
            )
    title = f"Soil pressure, {view.units.symbol('pressure')}: {name}" + ", with footing and backfill" * bool(
        found.overburden
    )
    legend = [(f"■ {number(low)} faintest, {number(high)} strongest", theme.positive)]
    if allowed := sorted(set(limits[np.isfinite(limits)].tolist())):
        legend.append((f"allowed {' or '.join(map(number, allowed))}", theme.ink))
    elif model.soil and model.soil.allowable:
        legend.append(("only service combinations are held to the allowable pressure", theme.faint))
    legend += [("zoom in for every corner", theme.faint)] * crowded
    legend += [("■ lifts, or is over the limit", theme.warning)] * bool(faulty.any())
    return [[(title, theme.ink)], legend]


def _settlement(view: _View, envelope: "Envelope", name: str) -> list[Caption]:
    from portique.analysis.settlement import one_in, settlements

    view.wash(envelope, 1.0, 0.0)
    found, units, theme, names = settlements(envelope), view.units, view.theme, view.pads.names
    for row in view.labelled:
        values = dict.fromkeys(units.number(value, "displacement") for value in found.bounds[::-1, row])
        view.beneath(row, " to ".join(values), theme.ink)
    captions: list[Caption] = [[(f"Settlement at the columns, {units.symbol('displacement')}: {name}", theme.ink)]]
    row = int(found.slope.argmax())
    if found.slope[row] > 0:
        other, by = int(found.other[row]), units.show(found.difference[row], "displacement")
        view.picture.lines(view.scene.nodes[view.pads.nodes[[row, other]]][None], theme.negative, 7)
        words = f"■ steepest differential: {by} between {names[row]} and {names[other]}, {one_in(found.slope[row])}"
        captions.append([(words, theme.negative)])
    return captions


def _utilisation(view: _View, design: "Design") -> None:
    use, theme = uses(design, "footing", view.pads.names), view.theme
    failing, left_out = use > 1 + 1e-9, np.isnan(use)
    view.picture.polygons(view.corners[left_out & view.shown], theme.ink, 0.12)
    for row in (row for row in view.labelled if left_out[row]):
        view.beneath(row, "not designed", theme.ink)
    for band, colour in (
        (use < BUSY, theme.positive),
        ((use >= BUSY) & ~failing, theme.load),
        (failing, theme.warning),
    ):
        view.picture.polygons(view.corners[band & view.shown], colour, 0.3)
        for row in (row for row in view.labelled if band[row]):
            mark = design.owners["footing", view.pads.names[row]].detail
            view.beneath(row, f"{mark} {use[row]:.2f}" + " FAILS" * bool(failing[row]), colour, 1 + use[row])
