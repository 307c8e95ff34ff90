"""The report's figure of a design spectrum."""

import numpy as np

from portique.analysis.quake import Quake
from portique.drawing.sheet import SMALL, Item, Line, Text, ticks
from portique.loads.spectra import curve

WIDTH, HEIGHT = 140.0, 45.0


def spectrum_figure(quake: Quake) -> list[Item]:
    """With an upright line at each period that matters."""
    if quake.modal:
        marks = quake.modes.periods[quake.shares[:, [each.axis for each in quake.directions]].max(axis=1) > 0.02]
    else:
        marks = np.array([each.lateral.period for each in quake.directions])
    periods, values = curve(quake.rules, float(marks.max(initial=0.0)))
    kx, ky = WIDTH / periods[-1], HEIGHT / values.max()
    items: list[Item] = [Line("TEXT", ((0, HEIGHT + 2), (0, 0), (WIDTH + 2, 0)))]
    items += [Text("TEXT", (0, HEIGHT + 4), "g", SMALL, "centre"), Text("TEXT", (WIDTH + 4, -0.8), "T, s", SMALL)]
    for at in ticks(periods[-1], 8):
        items += [Line("TEXT", ((at * kx, 0), (at * kx, -1))), Text("TEXT", (at * kx, -4), f"{at:g}", SMALL, "centre")]
    for at in ticks(values.max(), 8)[1:]:
        items += [
            Line("TEXT", ((0, at * ky), (-1, at * ky))),
            Text("TEXT", (-2, at * ky - 0.9), f"{at:g}", SMALL, "right"),
        ]
    for period, value in zip(marks.tolist(), quake.rules.acceleration(marks).tolist(), strict=True):
        items.append(Line("ENVELOPES", ((period * kx, 0), (period * kx, value * ky))))
    return [*items, Line("DIAGRAMS", tuple(zip((periods * kx).tolist(), (values * ky).tolist(), strict=True)))]
