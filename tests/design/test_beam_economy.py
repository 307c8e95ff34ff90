"""The bars that are chosen: tidy by the site rules of docs/beams.md, and as light as those rules allow."""

import math
from functools import cache
from itertools import combinations, permutations

import pytest
from support.beam_layouts import nominal, peaks, random_beam, sections
from support.beams import STEEL, designed, random_building_frame, to_code
from support.designs import building_frame

import portique as p
from portique.files.examples import example

FACES = "top", "bottom"
# Besides the first few, beams whose spans pull their shared bars opposite ways, or hog all along a short span.
SEEDS = [*range(5), 7, 9, 10, 13, 16, 20, 23, 24, 61, 65]


@cache
def judged(code):
    beams = [(seed, model := random_beam(seed, code), *designed(model)) for seed in SEEDS]
    return [(seed, beam, list(peaks(model, beam))) for seed, model, beam in beams]


def sizes_of(beam, face):
    """That of the through bars, and all of them."""
    sizes = [nominal(bars.size.diameter) for bars in beam.bars if bars.face == face]
    return sizes[0], set(sizes)


def lightest_in(lightest, through, sizes):
    return min(lightest.get((through, size), math.inf) for size in sizes)


def over(area, required, lightest, spare=1.15):
    return area > max(spare * required, 1.001 * lightest)


@pytest.mark.parametrize("code", STEEL)
def test_each_peak_is_within_15_percent_or_has_the_lightest_layout_in_the_sizes_of_its_face(code):
    count = 0
    for seed, beam, found in judged(code):
        assert beam.passed, seed
        for where, area, required, lightest in found:
            assert not over(area, required, lightest_in(lightest, *sizes_of(beam, where[0]))), (seed, where)
            count += required < 1
    assert count > 70


def peaks_over(found, face, through, sizes):
    count = 0
    for _, _, required, lightest in (peak for peak in found if peak[0][0] == face):
        area = lightest_in(lightest, through, sizes)
        count += over(area, required, min(lightest.values()), 1.13) if area < math.inf else math.inf
    return count


@pytest.mark.parametrize("code", STEEL)
def test_no_other_sizes_leave_fewer_peaks_with_more_than_they_could_have(code):
    """The other sizes are held to 13 %, since bars are chosen on an estimate, with a little in hand."""
    for seed, _, found in judged(code):
        stock = {size for *_, lightest in found for sizes in lightest for size in sizes}
        chosen = sum(over(area, required, min(each.values(), default=math.inf)) for _, area, required, each in found)
        for sizes in combinations(stock, min(3, len(stock))):
            fewest = (min(peaks_over(found, face, through, sizes) for through in sizes) for face in FACES)
            assert chosen <= sum(fewest), (seed, sizes)


def peak_places(beam, face):
    demands = [span.demand for span in beam.spans]
    if face == "bottom":
        return [each.at[each.moment[0].argmax()] for each in demands]
    return [at for each in demands for at in each.at[[0, -1]]]


def assert_few_sizes(beam):
    assert len({bars.size for bars in beam.bars if bars.face != "side"}) <= 3, beam.detail
    for layers in (each for face in FACES for each in sections(beam, face, peak_places(beam, face))):
        assert len({diameter for layer in layers for diameter in layer}) <= 2, (beam.detail, layers)


def assert_tidy(beam):
    assert_few_sizes(beam)
    for face in FACES:
        legs = min(len(layers[0]) for layers in sections(beam, face))
        for layers in sections(beam, face):
            bars = [diameter for layer in layers for diameter in layer]
            assert max(bars) <= 1.61 * min(bars) and max(bars) in layers[0], (beam.detail, layers)
            assert len(layers) <= (1 if min(bars) < 15 else 2 if min(bars) < 24 else 3), (beam.detail, layers)
        for layers in sections(beam, face, peak_places(beam, face)):
            bars = [diameter for layer in layers for diameter in layer]
            most = 3 if max(bars) < 15 else 4 if max(bars) < 18 else 6 if max(bars) < 24 else math.inf
            assert len(bars) <= legs + most * (legs - 1), (beam.detail, layers)


@pytest.mark.parametrize("code", STEEL)
def test_random_beams_and_frames_keep_the_site_rules(code):
    frames = (beam for seed in range(6, 12) for beam in designed(random_building_frame(seed, code)))
    for beam in (*(beam for _, beam, _ in judged(code)), *frames):
        assert_tidy(beam)


@pytest.mark.parametrize(("name", "layers", "bars", "excused"), [("frame", 1, 6, 0), ("building", 2, 8, 1)])
def test_the_examples_have_few_bars_in_few_layers(name, layers, bars, excused):
    """In one detail of the building, only thin bars can be anchored in the end columns."""
    crowded = set()
    for beam in p.reinforce(p.analyse(example(name))).beams:
        assert_few_sizes(beam)
        if any(len(each) > layers or sum(map(len, each)) > bars for face in FACES for each in sections(beam, face)):
            crowded.add(beam.detail)
    assert len(crowded) <= excused


def test_a_rule_gives_way_before_thick_bars_are_piled_up_where_they_cannot_be_anchored():
    """In this narrow column, eight #8 and #9 bars are anchored no better than seven #5."""
    beam = designed(to_code(building_frame(5), "ACI318"))[0]
    assert beam.passed
    at_column = sum(bars.area for bars in beam.bars if bars.face == "top" and bars.start < beam.line.spans[0].start)
    assert at_column < 0.01 * 0.3 * 0.6


def test_bars_of_an_inner_layer_stop_clear_of_the_legs_of_the_hooks_above():
    seen = 0
    for beam in p.reinforce(p.analyse(example("building"))).beams:
        there = [bars for bars in beam.bars if bars.face == "top" and bars.start < beam.line.spans[0].start]
        for outer, inner in permutations(there, 2):
            if outer.hooks[0] and inner.depth > outer.depth + 0.02:
                assert inner.start >= outer.start + outer.size.diameter, beam.detail
                seen += 1
    assert seen


def test_a_narrow_end_column_does_not_bring_a_swarm_to_the_inner_supports():
    """Only #4 bars can be hooked in this frame's end columns."""
    for beam in p.reinforce(p.analyse(to_code(example("frame"), "ACI318"))).beams:
        assert beam.passed and all(sum(map(len, layers)) <= 8 for layers in sections(beam, "top"))
