"""Chooses the steel of a line on estimates of depth and of what is needed, which each round of checks corrects."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from portique.design.bars import FACES, Bars, BarSize, Face, Links, round_up
from portique.design.beams.alike import ALIKE
from portique.design.beams.anchorage import Bond, present
from portique.design.beams.cage import THINNEST, TIP_STEP, Cage
from portique.design.beams.check_beam import AT_PEAK, SpanCheck
from portique.design.beams.check_fit import gap_between
from portique.design.beams.check_service import Layers, ServiceCheck
from portique.design.beams.check_sideways import widest_sideways
from portique.design.beams.choose_bars import FaceBars
from portique.design.beams.choose_links import choose_links, link_size
from portique.design.beams.choose_sizes import choose_sizes
from portique.design.beams.demand import ServiceDemand, SpanDemand
from portique.design.beams.laps import lapped
from portique.design.beams.need import Need
from portique.design.beams.side_bars import torsion_spacing
from portique.design.beams.span_steel import SpanSteel
from portique.design.beams.steel_needed import balancing_steel, steel_needed, tension_width
from portique.design.beams.stiffening import SLOWLY, foreseen, shared_out, stretched
from portique.design.codes.protocol import Code, Web
from portique.model.arrays import Floats

_INSETS = np.array([0.004, 0.016, 0.04, 0.09])  # inside the links: where the centroid of a face's bars may lie


class _SpanNeeds:
    """What is known of one span. Arrays are (2, stations), for the bottom face and then the top."""

    def __init__(self, code: Code, demand: SpanDemand, cover: float) -> None:
        self.code, self.demand = code, demand
        depth = np.full(len(demand.at), max(demand.span.section.h - cover - 0.02, demand.span.section.h / 2))
        area = demand.moment.max(axis=0).clip(min=0) / (0.85 * depth * code.steel().strength)
        self.web: Web = demand.web(code, depth, area, cover + 0.005, cover + 0.02)
        self.shift = code.shift(self.web) * 1.02
        self.torsion = demand.worst(code.torsion_needed(self.web).longitudinal) * demand.body
        lightest = demand.moment if demand.lightest is None else demand.lightest
        self.lighter = np.where(demand.moment > 0, lightest / demand.moment.clip(1e-9), 1.0).clip(1 - ALIKE, 1)
        # Sideways, the bars at one side of each face are stretched.
        lever = 0.8 * max(demand.span.width - cover - 0.02, 0.02) * code.steel().strength
        self.sideways = 0.0 if demand.sideways is None else demand.sideways[0] / lever * demand.body
        # A factor on what bending needs. By working stress, the inner layers fall short of the outermost one's stress.
        self.margin = np.full_like(demand.moment, 1.03 if code.working_stress else 1.0)
        self.compression, self.anchored, self.present = np.zeros((3, *demand.moment.shape))  # floors

    def areas(self, insets: Floats) -> tuple[Floats, Floats]:
        """The anchored area (2, insets, stations), and the area that must be there (2, stations)."""
        demand, code, span = self.demand, self.code, self.demand.span
        moments, axial = demand.shifted(self.shift)[0], demand.axial * demand.body
        depths = np.maximum(span.section.h - insets, span.section.h / 2)
        anchored, there = np.zeros((2, len(insets), len(demand.at))), self.present.copy()
        for side, face in enumerate(FACES):
            areas = [steel_needed(span, code, face, moments[side], axial, d, insets[1]) for d in depths]
            bending = np.hypot([tension for tension, _ in areas], self.sideways)
            anchored[side] = bending * self.margin[side] + self.torsion / 2
            self.compression[1 - side] = np.maximum(self.compression[1 - side], areas[1][1])
            least = code.least_steel(span.fc, tension_width(span, code, face), depths[:1], span.section.h)
            there[side] = np.maximum(there[side], least * ((demand.moment[side] > 0) & demand.body))
        anchored = np.maximum(anchored, np.maximum(self.compression, self.anchored)[:, None])
        span_steel = 1.1 * max(anchored[0, 1].max(), there[0].max())
        for side, face in enumerate(FACES):
            there[side] = np.maximum(there[side], code.share_at_support(face) * span_steel * demand.to_supports(face))
        return anchored, there

    def learn(self, steel: SpanSteel, checked: SpanCheck) -> None:
        demand, use = steel.demand, np.maximum(checked.moment_use, checked.biaxial_use)
        self.shift, self.torsion = max(self.shift, checked.shift), np.maximum(self.torsion, checked.torsion_steel)
        for side, face in enumerate(FACES):
            moment, peak = demand.moment[side], demand.moment[side].argmax()
            depth, inset = float(steel.depth[face][peak]), steel.height - float(steel.depth[FACES[1 - side]][peak])
            balancing = balancing_steel(demand.span, self.code, face, steel.anchored[face], depth, inset)
            balancing *= (moment > 0) & (moment >= AT_PEAK * moment[peak])
            # The estimate takes the compression steel at its centroid. Bars in several layers may do less.
            there, brittle = steel.anchored[FACES[1 - side]], checked.ductility_use[side]
            misled = (brittle > 1) & (self.compression[1 - side] > 0) & (balancing <= there)
            balancing = np.where(misled, there * np.minimum(brittle, 1.2) ** 2, balancing)
            self.compression[1 - side] = np.maximum(self.compression[1 - side], balancing)
            share = self.code.share_at_support(face) * steel.area["bottom"].max() * demand.to_supports(face)
            share *= share > steel.area[face]
            self.present[side] = np.maximum(self.present[side], share)
            used = steel.anchored[face] * np.minimum(use[side], 1.0) + checked.torsion_steel / 2
            self.anchored[side] = np.maximum(self.anchored[side], 1.01 * used * (used > steel.anchored[face] + 1e-9))
            over = checked.biaxial_use[side]
            more = 1.02 * steel.anchored[face] * np.minimum(over, 1.5) ** (1.3 + 2 * demand.compressed) * (over > 1)
            self.anchored[side] = np.maximum(self.anchored[side], more)
            if demand.compressed:
                self.compression = np.maximum(self.compression, more)

    def strengthen(self, use: Floats) -> None:
        self.margin *= np.where(use > 1, np.minimum(use, 1.2) + 0.01, 1.0)

    def stiffen(self, steel: SpanSteel, checked: ServiceCheck) -> None:
        """Cracks narrow, and deflections shrink, more slowly than steel is added."""
        service = steel.demand.service
        assert service is not None
        for side, face in enumerate(FACES):
            if (use := checked.cracking[side]).max() > 1:
                wanted = 1.01 * steel.area[face] * np.minimum(use, 2.0) ** 0.75 * (use > 0.6)
                self.present[side] = np.maximum(self.present[side], wanted)
        if checked.deflection > 1:
            side, shape = stretched(steel.demand, service)
            area = 1.02 * steel.area[FACES[side]][shape.argmax()] * checked.deflection**SLOWLY
            self.present = np.maximum(self.present, shared_out(steel.demand, side, area) * shape * steel.demand.body)

    def layers(self, areas: tuple[Floats, Floats], insets: Floats, least: float) -> Layers:
        """Roughly the bars that strength will ask for: each peak's area wherever its face is stretched."""
        wanted, half = 1.06 * np.maximum(areas[0][:, 1], areas[1]), len(self.demand.at) // 2
        peaks = np.array([np.full(len(wanted[0]), wanted[0].max()), np.full(len(wanted[1]), wanted[1, half:].max())])
        peaks[1, :half] = wanted[1, :half].max()
        through = np.maximum(0.3 * peaks, least)
        provided = np.maximum(np.where(self.demand.moment > 0.1 * self.demand.moment.max(), peaks, wanted), through)
        return Layers(self.demand, np.array([self.demand.span.section.h - insets[1], insets[1]]), provided.T)

    def expect(self, there: Floats, inset: float) -> None:
        """Steel against deflection, with what keeps the section ductile under it."""
        span, self.present = self.demand.span, np.maximum(self.present, there)
        for side, face in enumerate(FACES):
            balancing = balancing_steel(span, self.code, face, 1.05 * there[side], span.section.h - 1.5 * inset, inset)
            self.compression[1 - side] = np.maximum(self.compression[1 - side], balancing)


class Chooser:
    def __init__(
        self,
        bond: Bond,
        demands: Sequence[SpanDemand],
        services: Sequence[ServiceDemand],
        own_links: Sequence[Links] | None,
    ) -> None:
        """`services` is for each span, or empty."""
        self._services = services  # until their steel has been foreseen
        self.bond, self.code, self.own_links = bond, bond.code, own_links
        self.spans = [_SpanNeeds(self.code, demand, bond.line.cover) for demand in demands]
        self.pitch = math.inf  # the widest between through bars
        self._cracked = 0
        self._faces: dict[tuple[object, ...], FaceBars] = {}  # one whose needs stay the same is not worked out again
        self.size_links([span.web for span in self.spans])

    def size_links(self, webs: Sequence[Web]) -> None:
        self.link, self.legs = link_size(self.code, webs, self.bond.line.cover)
        if self.own_links:
            self.link = max((zone.size for zone in self.own_links), key=lambda size: size.diameter)
            self.legs = max(zone.legs for zone in self.own_links)
        self.pitch = min(self.pitch, *(torsion_spacing(self.code, web) for web in webs))

    def bars(self) -> list[Bars]:
        insets, spans = self.bond.line.cover + self.link.diameter + _INSETS, self.bond.line.spans
        areas = self._areas(insets)

        def face_bars(face: Face, indices: list[int], hook_inset: tuple[float, float]) -> FaceBars:
            at = np.concatenate([self.spans[index].demand.at for index in indices])
            anchored, there = (np.hstack([areas[i][part][FACES.index(face)] for i in indices]) for part in (0, 1))
            lighter = np.concatenate([self.spans[index].lighter[FACES.index(face)] for index in indices])
            under = tuple(spans[index] for index in indices)
            across = min(span.width for span in under) - 2 * insets[0]
            count = 1 + (self.legs - 1) * max(1, math.ceil(across / (self.legs - 1) / self.pitch))
            cage = Cage(self.bond, face, under, self.link, count, hook_inset)
            key = face, indices[0], self.link, count, hook_inset, anchored.tobytes(), there.tobytes()
            if key not in self._faces:
                self._faces[key] = FaceBars(cage, Need(at, insets, anchored, there, lighter))
            return self._faces[key]

        def bottoms(top: Sequence[Bars]) -> list[FaceBars]:
            """One for each run of spans of the same depth."""
            left, right = (_behind_hooks(top, end, self.code) for end in (0, 1))
            runs = [list(run) for _, run in groupby(range(len(spans)), key=lambda index: spans[index].section.h)]
            return [face_bars("bottom", run, (left * (run is runs[0]), right * (run is runs[-1]))) for run in runs]

        # The bottom hooks stand behind the top ones, so the top is settled first, with a bottom in view.
        top, length = face_bars("top", list(range(len(spans))), (0.0, 0.0)), spans[-1].end - spans[0].start
        (option,) = choose_sizes([top.options], length)
        option, *_ = choose_sizes([face.options for face in (top, *bottoms(top.bars(option)))], length)
        below = bottoms(top.bars(option))
        options = choose_sizes([[option] if option else [], *(face.options for face in below)], length)
        chosen = [(face.cage, face.bars(each)) for face, each in zip((top, *below), options, strict=True)]
        sizes = {group.size for _, bars in chosen for group in bars if group.size.diameter >= THINNEST}
        return [group for cage, bars in chosen for group in (*bars, *self._corner_bars(cage, bars, sizes))]

    def _areas(self, insets: Floats) -> list[tuple[Floats, Floats]]:
        """The first time, deflection is foreseen, which saves choosing and checking the bars twice."""
        areas, services, self._services = [span.areas(insets) for span in self.spans], self._services, ()
        least = self.legs * next(size.area for size in self.code.bar_sizes if size.diameter >= THINNEST)
        layers = [span.layers(each, insets, least) for span, each in zip(self.spans, areas, strict=True) if services]
        for index, service in enumerate(services):
            if (there := foreseen(self.bond, index, service, layers)) is not None:
                self.spans[index].expect(there, insets[1])
                areas[index] = self.spans[index].areas(insets)
        return areas

    def links(self, steels: Sequence[SpanSteel]) -> list[Links]:
        if self.own_links is not None:
            return list(self.own_links)
        links, cover = [], self.bond.line.cover
        for steel, span in zip(steels, self.spans, strict=True):
            widest = np.full(len(steel.demand.at), np.inf)
            if steel.demand.sideways is not None:
                widest = widest_sideways(steel, self.link.area)
            for bars in steel.groups:
                counted = (span.compression[int(bars.face == "top")] > 0) & present(bars, steel.demand.at)
                widest[counted] = np.minimum(widest[counted], self.code.restraint_spacing(bars.size.diameter))
            links += choose_links(self.code, steel.demand, steel.web, self.link, self.legs, cover, widest)
        return links

    def close_up(self) -> None:
        """Where more steel has not closed the cracks, the bars are too far apart."""
        self._cracked += 1
        if self._cracked > 1:
            self.pitch = min(self.pitch, 0.4 / self._cracked)

    def _corner_bars(self, cage: Cage, bars: Sequence[Bars], sizes: set[BarSize]) -> list[Bars]:
        """Through bars lie in the narrowest web, so a wider span gets two more in the corners of its links."""
        found, narrowest = [], min(span.width for span in cage.spans)
        gap = self.code.clear_gap(max((group.size.diameter for group in bars), default=0.0))
        # The line's thinnest size; or, if there is no room for that, the thinnest of all.
        tried = sorted(sizes, key=lambda size: size.diameter)[:1]
        tried.append(next(size for size in cage.sizes if size.diameter >= THINNEST))
        for span in (span for span in cage.spans if span.width > narrowest):
            pairs = filter(None, map(Cage(self.bond, cage.face, (span,), self.link, 2).through, tried))
            if pair := next((pair for pair in pairs if all(gap_between(pair, group) >= gap for group in bars)), None):
                found += lapped(pair, self.bond, np.zeros(1), np.zeros(1), self.code.settings.stock_length)
        return found


def _behind_hooks(top: Sequence[Bars], end: int, code: Code) -> float:
    """How far the bottom hooks stand in from an end, to clear the legs of the top ones."""
    hooked = [bars for bars in top if (hook := bars.hooks[end]) and hook.angle == 90]
    tips = [bars.end if end else bars.start for bars in hooked]
    largest = max((bars.size.diameter for bars in hooked), default=0.0)
    return round_up(max(tips) - min(tips) + largest + code.clear_gap(largest), TIP_STEP) if hooked else 0.0
