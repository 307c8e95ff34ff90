"""The user's own bars and links: checked, saved, and kept through later edits."""

from dataclasses import replace

import pytest
from support.beams import STEEL, designed, on_bearings, random_building_frame, to_code, worst
from support.edits import split_member
from support.frames import udl

import portique as p
from portique.design.beams.changes import Changes
from portique.design.beams.own import keep_bars, keep_links
from portique.design.codes import code_for
from portique.design.reinforce import reinforce
from portique.gui.beam_steel import SteelRows
from portique.model.beam_detail import BeamDetail, OwnBars, OwnLinks
from portique.model.edits import change, delete, put


def two_spans():
    return on_bearings([0, 6, 12], ["Pinned", "Roller", "Roller"], udl(35, "AB", "BC"), width=0.4)


def kept(model):
    for beam in designed(model):
        model = keep_links(keep_bars(model, beam.line, beam.bars, beam.links[0].size.diameter), beam.line, beam.links)
    return model


def steel(beam):
    bars = [
        (g.face, g.size, g.count, *(round(x, 4) for x in (g.depth, g.start, g.end, *g.across)), str(g.hooks))
        for g in beam.bars
    ]
    return sorted(bars), [(z.size, z.legs, z.spacing, z.positions.round(4).tolist()) for z in beam.links]


def rows_of(model):
    design = reinforce(p.analyse(model))
    return SteelRows(design, design.beams[0])


def edited(model, pick, key, value):
    rows = rows_of(model)
    row = next(n for n, each in enumerate(rows.steel) if pick(each))
    return rows.changed(model, row, key, value, True)


def over_the_support(each):
    return getattr(each, "face", "") == "top" and 0 < each.start < 6 < each.end < 11


def is_links(each):
    return hasattr(each, "legs")


@pytest.mark.parametrize(("seed", "code"), list(zip((0, 1, 4, 6), STEEL, strict=True)))
def test_chosen_steel_that_is_kept_saved_and_opened_is_the_same_steel(seed, code, tmp_path):
    model = random_building_frame(seed, code)
    p.save(kept(model), tmp_path / "own.portique")
    for before, after in zip(designed(model), designed(p.load(tmp_path / "own.portique")), strict=True):
        assert after.own and not before.own and steel(after) == steel(before) and after.passed == before.passed


def test_own_steel_survives_a_split_and_fails_under_more_load():
    model = kept(two_spans())
    (before,), (split,) = (
        designed(model),
        designed(split_member(put(model, "nodes", {"X": (4.5, 0.0, 0.0)}), "AB", "X")[0]),
    )
    (loaded,) = designed(put(model, "combinations", {"U": p.Combination(factors={"Q": 1.5})}))
    assert steel(split) == steel(before) == steel(loaded)
    assert not loaded.passed and "your own" in loaded.advice[1]


def test_own_steel_follows_a_longer_span_and_a_larger_section():
    model = kept(two_spans())
    (before,) = designed(model)
    (after,) = designed(change(put(model, "nodes", {"C": (11.5, 0.0, 0.0)}), "sections", ["S"], b=0.35, h=0.6))
    assert after.passed and max(g.end for g in after.bars) == pytest.approx(max(g.end for g in before.bars) - 0.5)
    assert max(g.depth for g in after.bars) == pytest.approx(max(g.depth for g in before.bars) + 0.1)
    assert max(g.across[-1] for g in after.bars) == pytest.approx(max(g.across[-1] for g in before.bars) + 0.025)


def test_own_bars_stop_inside_a_beam_that_loses_a_span():
    (beam,) = designed(delete(kept(two_spans()), members=["BC"]))
    assert max(bars.end for bars in beam.bars) == pytest.approx(6.2 - 0.03)


def test_fewer_bars_fail_and_too_many_fail_on_spacing():
    (weak,), (crowded,) = (designed(edited(two_spans(), over_the_support, "count", n)) for n in (1, 7))
    assert not worst(weak, "Hogging").passed and weak.own_bars and not weak.own_links
    assert worst(crowded, "Hogging").passed and not worst(crowded, "spacing of bars").passed


def test_a_second_layer_has_less_depth_and_short_bars_fail():
    (first,), (second,) = designed(two_spans()), designed(edited(two_spans(), over_the_support, "layer", 2))
    assert second.spans[0].moment_resistance[1, -1] < 0.96 * first.spans[0].moment_resistance[1, -1]
    assert worst(second, "spacing of bars").passed
    assert not designed(edited(two_spans(), over_the_support, "start", 5.6))[0].passed


@pytest.mark.parametrize(
    ("key", "value", "title"),
    [("end", 13.0, "inside the cover"), ("hook 0", 0.9, "inside the cover"), ("start", -7.0, "Length")],
)
def test_bars_that_cannot_be_fixed_fail(key, value, title):
    assert not worst(designed(edited(two_spans(), over_the_support, key, value))[0], title).passed


def test_links_too_far_apart_or_missing_fail():
    (wide,), (gap,) = (designed(edited(two_spans(), is_links, *cell)) for cell in (("spacing", 0.6), ("start", 1.5)))
    assert not worst(wide, "Shear in the links").passed and not worst(gap, "Shear in the links").passed
    assert wide.own_links and not wide.own_bars


@pytest.mark.parametrize("kind", ["top", "bottom", "side", "links"])
def test_added_steel_fits_and_automatic_forgets_it(kind):
    model = two_spans()
    more = rows_of(model).added(model, kind, 3.0, True)
    rows = rows_of(more)
    assert rows.beam.passed and len(rows.steel) == len(rows_of(model).steel) + 1
    assert rows.automatic(more, True) == model


def test_a_beam_with_all_its_steel_removed_fails():
    rows = rows_of(two_spans())
    (beam,) = designed(rows.removed(two_spans(), range(len(rows.steel)), True))
    assert not (beam.bars or beam.links or worst(beam, "Sagging").passed or worst(beam, "corners").passed)


def test_steel_written_by_hand_needs_only_sizes_and_counts():
    bars = OwnBars(size="Ø20", face="bottom", count=3), OwnBars(size="Ø12", face="top", count=2)
    model = on_bearings(
        [0, 6],
        ["Pinned", "Roller"],
        udl(30, "AB"),
        width=0.4,
        beam=BeamDetail(bars=bars, links=(OwnLinks(size="Ø8", spacing=0.2),)),
    )
    (beam,) = designed(model)
    assert beam.passed and (beam.bars[0].start, beam.bars[0].end, beam.bars[0].depth) == (-0.17, 6.17, 0.452)
    with pytest.raises(p.ModelError, match=r"Member 'AB'.*no bar size 'Ø19'"):
        designed(change(model, "members", ["AB"], beam=BeamDetail(bars=(OwnBars(size="Ø19", face="top", count=2),))))


def test_bars_of_two_sizes_are_spread_with_even_gaps():
    """300 - 2 (40 + 11.3) - 2 × 25.2 - 2 × 19.5 leaves three gaps of 36.0 mm, and 1.4 × 25.2 = 35.3 are needed."""
    bars = (
        OwnBars(size="25M", face="bottom", count=2),
        OwnBars(size="15M", face="bottom", count=2, across=(-0.3, 0.3), start=1, end=5),
    )
    own = BeamDetail(bars=bars, links=(OwnLinks(size="10M", spacing=0.2),))
    model = change(
        to_code(on_bearings([0, 6], ["Pinned", "Roller"], udl(35, "AB")), "CSA-A23.3"), "members", ["AB"], beam=own
    )
    code = code_for(model.design)
    corners, inner = Changes(*designed(model), code).resized(1, code.bar_sizes[2], 2, 1)
    assert inner.across[1] - inner.across[0] - 0.0195 == pytest.approx(0.036)
    assert corners.across[1] - inner.across[1] - (0.0252 + 0.0195) / 2 == pytest.approx(0.036)


def test_a_loose_stub_does_not_carry_the_steel_of_a_span_into_its_support():
    """A third of 2 + 6 equal bars is 2.67 of them, and only two run through."""
    model = to_code(on_bearings([0, 6], ["Pinned", "Roller"], udl(20, "AB"), width=0.4), "ACI318")
    (beam,) = designed(model)
    top, through = (next(bars for bars in beam.bars if bars.face == face) for face in ("top", "bottom"))
    through = replace(through, across=(through.across[0], through.across[-1]))
    middle = replace(through, across=(-0.03, 0.03), hooks=(None, None))
    inner = replace(middle, across=(*through.across, -0.03, 0.03), depth=through.depth - 0.06, start=1.0, end=5.0)

    def use(*stretches):
        bars = [top, through, inner, *(replace(middle, start=start, end=end) for start, end in stretches)]
        (kept,) = designed(keep_bars(model, beam.line, bars, beam.links[0].size.diameter))
        return worst(kept, "Bottom steel at a support").utilisation

    assert use((-0.1, 0.5), (1.0, 5.0), (5.5, 6.1)) == pytest.approx(8 / 3 / 2, rel=1e-3)
    assert use((-0.1, 6.1)) == pytest.approx(8 / 3 / 4, rel=1e-3)
