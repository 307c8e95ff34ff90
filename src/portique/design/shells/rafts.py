"""The soil under a shell: its pressure, and whether the analysis leans on a pull that it cannot give."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from portique.analysis.envelope import Envelope
from portique.analysis.shaking import shaken
from portique.analysis.soil_pressure import allowable
from portique.design.beams.read_forces import Loads
from portique.design.check import Check, Unchecked, ratio
from portique.design.codes.working import OWN, Working
from portique.design.footings.ground import SERVICE, beyond_service
from portique.design.shells.regions import Region
from portique.design.worst import governing
from portique.model.arrays import Floats

PRESSURE, PULL = "Soil pressure", "Pull on the soil"
SLIGHT = 0.05  # of the greatest pressure: a pull that changes little


def soil_checks(region: Region, loads: Loads) -> Iterator[Check | Unchecked]:
    if not region.record.ks:
        return
    model, service = region.results.model, loads.service and loads.service.whole
    yield Unchecked("Sliding and flotation of a raft, and the soil's own strength and settlement", region.names)
    if service is None or model.soil is None or model.soil.allowable is None:
        what = "Soil pressure under a raft, which needs an allowable pressure and a service combination"
        yield Unchecked(what, region.names)
    yield from (Unchecked(what, region.names) for what in beyond_service(region.results))
    for place, name in enumerate(region.names):
        ks = model.surfaces.get(name, region.record).ks or 0.0
        pressure = -ks * region.mesh.displacements[np.unique(region.nodes[region.owner == place]), 2]
        if service and model.soil and model.soil.allowable is not None:
            most = service.each(pressure)[0].max(axis=0)
            limit = np.array([allowable(model, each) for each in service.names])
            values = {"p_max": most, "p_allow": limit}
            check = Working(SERVICE, "p_max ≤ p_allow", {}).rating(PRESSURE, ratio(most, limit), pressure=values)
            yield replace(governing(check, service.names), member=name)
        for envelope in filter(None, (loads.ultimate, service)):
            yield from _pull(region, envelope, pressure, name)


def _pull(region: Region, envelope: Envelope, pressure: Floats, name: str) -> Iterator[Check | Unchecked]:
    """Soil that may lift never pulls, but for shaking, which is always linear."""
    whole = -(region.record.ks or 0.0) * region.mesh.displacements[region.used, 2]
    most, least = envelope.each(whole)[0].max(axis=0), envelope.each(pressure)[1].min(axis=0)
    use, shakes = ratio(-least - 1e-6, SLIGHT * most), shaken(envelope)
    if (use[shakes] > 1).any():
        yield Unchecked("A raft that lifts off its soil as it shakes: the analysis holds it down", (name,), grave=True)
    if not (region.results.model.options.soil_lifts or shakes.all()):
        working = Working(OWN, f"-p_min ≤ {SLIGHT} p_max [the analysis lets the soil pull]", {})
        check = working.rule(PULL, use, pressure={"p_min": least, "p_max": most})
        yield replace(governing(check, envelope.names, among=~shakes), member=name)
