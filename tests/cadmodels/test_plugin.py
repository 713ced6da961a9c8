import math

import cadquery as cq
import pytest

from cadmodels import InputError, load
from cadmodels.plugin import cadmodel, cadprofile


@pytest.fixture
def parts():
    return load("gerotor", bore_diameter=0, keyway=False, clearance=0).parts


def test_a_part_stands_on_the_workplane_and_can_be_worked_on(parts):
    solid = cq.Workplane("XZ").cadmodel(parts["rotor"]).faces("<Y").hole(8).findSolid()
    box = solid.BoundingBox()
    assert (box.ymin, box.ymax, box.zmax) == pytest.approx((-20, 0, 27.5), abs=2e-3)
    assert solid.isValid()
    assert solid.Volume() == pytest.approx((1924.865 - 16 * math.pi) * 20, rel=1e-3)


def test_a_profile_extrudes_with_its_holes(parts):
    solid = cq.Workplane("YZ", origin=(7, 0, 0)).cadprofile(parts["stator"]).extrude(5).findSolid()
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(parts["stator"].section.area * 5)
    assert (solid.BoundingBox().xmin, solid.BoundingBox().xmax) == pytest.approx((7, 12), abs=1e-5)


def test_both_work_through_invoke_and_at_each_point(parts):
    points = cq.Workplane().pushPoints([(0, 0), (50, 0)])
    for result in (
        points.invoke(cadmodel(parts["roller"])),
        points.invoke(lambda workplane: cadmodel(workplane, parts["roller"])),
        points.invoke(cadprofile(parts["roller"])).extrude(20),
    ):
        assert sorted(solid.Center().x for solid in result.solids().vals()) == pytest.approx(
            [0, 50], abs=1e-9
        )


def test_a_part_can_cut_its_own_shape(parts):
    block = (
        cq.Workplane()
        .box(40, 40, 10)
        .faces("<Z")
        .workplane(invert=True)
        .cadmodel(parts["roller"], combine="cut")
    )
    assert block.findSolid().Volume() == pytest.approx((1600 - 49 * math.pi) * 10)


def test_a_design_in_place_of_a_part_is_explained():
    with pytest.raises(InputError, match=r"design\.parts"):
        cq.Workplane().cadmodel(load("gerotor"))
