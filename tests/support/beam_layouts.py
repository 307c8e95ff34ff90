"""Lists the layouts of bars that can be built in a face, to judge a chosen one. It shares nothing with the design."""

import itertools
import math
from typing import NamedTuple

import numpy as np

import portique as p
from portique.model.edits import change, put
from support.beam_checker import Rules
from support.beams import on_bearings, to_code
from support.frames import udl

METRIC = [(d / 1e3, math.pi * d * d / 4e6) for d in (10, 12, 16, 20, 25, 32)]
CANADIAN = [(0.0113, 1e-4), (0.016, 2e-4), (0.0195, 3e-4), (0.0252, 5e-4), (0.0299, 7e-4), (0.0357, 1e-3)]
US = [
    (d * 0.0254, area * 0.0254**2)
    for d, area in ((0.5, 0.2), (0.625, 0.31), (0.75, 0.44), (0.875, 0.6), (1, 0.79), (1.128, 1), (1.27, 1.27))
]
SIZES = {"EN1992": METRIC, "ACI318": US, "CSA-A23.3": CANADIAN, "CSA-A23.3-M84": CANADIAN}


def nominal(diameter):
    return round(diameter * 1e3)


def random_beam(seed, code):
    """One to five uneven spans on wide supports, perhaps with a cantilever, under patterned loads."""
    rng = np.random.default_rng(seed)
    b, h = float(rng.choice([0.25, 0.3, 0.35, 0.4])), float(rng.choice([0.45, 0.5, 0.6, 0.7]))
    spans = rng.uniform(6 * h, 14 * h, rng.integers(1, 6)).round(1).tolist()
    tip = [round(float(rng.uniform(1.3, 2.2)), 1)] * (rng.random() < 0.3)
    xs = np.cumsum([0, *spans, *tip]).round(1).tolist()
    supports = ["Pinned", *["Roller"] * len(spans), *[None] * len(tip)]
    names = [chr(65 + n) + chr(66 + n) for n in range(len(xs) - 1)]
    dead, live = ([udl(round(rng.uniform(*w) * b), name)[0] for name in names] for w in ((40, 110), (15, 70)))
    model = on_bearings(xs, supports, live, width=0.6, section=p.Rectangle(b=b, h=h), pattern=True)
    model = put(model, "cases", {"D": p.Case(loads=tuple(dead))})
    return to_code(change(model, "combinations", ["U"], factors={"D": 1.0, "Q": 1.0}), code)


class Face(NamedTuple):
    rules: Rules
    b: float
    h: float
    inset: float  # to the inside of the links
    legs: int

    def gap(self, d):
        """With 20 mm aggregate."""
        return {"EN1992": max(d, 0.025), "ACI318": max(d, 0.0267)}.get(self.rules.code, max(1.4 * d, 0.03))

    def required(self, moment, d):
        """By the textbook's rectangular block, or the code's minimum. Infinite where compression steel is needed."""
        code, fc, fy = self.rules
        stress, factor, least = {
            "EN1992": (fc / 1.5 * 0.973, 1.0, max(0.078 * fc ** (2 / 3) / fy, 0.0013) * d),
            "ACI318": (0.85 * fc, 0.9, max(0.25 * math.sqrt(fc), 1.38) / fy * d),
            "CSA-A23.3": (0.65 * (0.85 - 0.0015 * fc) * fc, 1.0, 0.2 * math.sqrt(fc) / fy * self.h),
            "CSA-A23.3-M84": (0.51 * fc, 1.0, 1.4 / fy * d),
        }[code]
        share = 2 * moment / factor / (stress * 1e3 * self.b * d * d)
        block = d * (1 - math.sqrt(1 - share)) if share < 0.52 else math.inf
        return max(stress * block / (fy * self.rules.steel_factor), least) * self.b

    def layouts(self):
        """The through size and the other, the area and the depth, of all that keep the site rules of docs/beams.md."""
        for (d1, a1), (d2, a2) in itertools.product(SIZES[self.rules.code], repeat=2):
            clear, gap = (self.b - 2 * self.inset - d1) / (self.legs - 1) - d1, self.gap(max(d1, d2))
            if d1 < 0.011 or not 1 / 1.45 <= d2 / d1 <= 1.61 or clear < self.gap(d1):
                continue
            most = max(n for n in range(20) if not n or n * d2 + (n + 1) * gap <= clear)
            full = most * (self.legs - 1) + self.legs
            behind = [
                n for n in range(2, full + 1) if n % 2 <= full % 2 and min(d1, d2) >= 0.015 and (most or d2 <= d1)
            ]
            allowed = (self.legs - 1) * (3 if d2 < 0.015 else 4 if d2 < 0.018 else 6 if d2 < 0.024 else math.inf)
            for first, second in [*((n, 0) for n in range(most + 1)), *((most, n) for n in behind)]:
                areas = [self.legs * a1, first * (self.legs - 1) * a2, second * a2]
                inside = np.average([d1 / 2, d2 / 2, max(d1, d2) + gap + d2 / 2], weights=areas)
                if first * (self.legs - 1) + second <= allowed:
                    yield (nominal(d1), nominal(d2)), sum(areas), self.h - self.inset - inside

    def lightest(self, moment):
        """By the two sizes. With 1 % in hand, since the block above is not quite any code's own."""
        enough = [(area, sizes) for sizes, area, d in self.layouts() if area >= 1.01 * self.required(moment, d)]
        return {sizes: area for area, sizes in sorted(enough, reverse=True)}


def peaks(model, beam):
    """For each span's sagging and each support's hogging: where, the steel, what is required, the lightest layouts."""
    section, rules = (
        beam.line.spans[0].section,
        Rules(model.design.code, beam.line.spans[0].fc / 1e3, model.design.fy / 1e3),
    )
    face = Face(rules, section.b, section.h, model.design.cover + beam.links[0].size.diameter, beam.links[0].legs)
    demands = [span.demand for span in beam.spans]
    found = [("bottom", each.at[each.moment[0].argmax()], each.moment[0].max()) for each in demands]
    for left, right in itertools.pairwise(beam.spans):
        found.append(("top", left.demand.span.right.at, max(left.shifted_moment[1, -1], right.shifted_moment[1, 0])))
    for name, at, moment in found:
        there = {(g.depth, g.across): g for g in beam.bars if g.face == name and g.start <= at <= g.end}.values()
        area = sum(bars.area for bars in there)
        depth = sum(bars.area * bars.depth for bars in there) / area
        if moment > 1:
            required = face.required(moment, depth if name == "bottom" else section.h - depth)
            yield (name, round(float(at), 2)), area, required, face.lightest(moment)


def sections(beam, face, places=None):
    """At some places, or wherever the bars of a face change: the diameters in each layer, the outermost first."""
    groups = [bars for bars in beam.bars if bars.face == face]
    tips = sorted({tip for bars in groups for tip in (bars.start, bars.end)})
    for at in places or [(start + end) / 2 for start, end in itertools.pairwise(tips)]:
        there = [bars for bars in groups if bars.start < at < bars.end]
        layers, outer = [], math.inf
        for bars in sorted(there, key=lambda bars: bars.depth, reverse=face == "bottom"):
            if abs(bars.depth - outer) > 0.02:
                layers, outer = [*layers, {}], bars.depth
            layers[-1] |= dict.fromkeys(bars.across, nominal(bars.size.diameter))  # a lap counts once
        if layers:
            yield [list(layer.values()) for layer in layers]
