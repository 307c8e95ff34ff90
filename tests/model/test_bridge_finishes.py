import math

import pytest
from msgspec.structs import replace

import portique as p
from portique.files.examples import example
from portique.model.bridge import Finishes
from portique.model.validation import validate


@pytest.mark.parametrize("value", [-1.0, math.nan])
@pytest.mark.parametrize("key", [key for key in Finishes.__struct_fields__ if key != "post_spacing"])
def test_a_finish_that_would_lighten_the_slab_is_refused_by_name(key, value):
    model = example("bridge")
    bridge = replace(model.bridge, finishes=replace(model.bridge.finishes, **{key: value}))
    with pytest.raises(p.ModelError, match=f"Bridge, finishes: {key} must lie between 0"):
        validate(replace(model, bridge=bridge))
