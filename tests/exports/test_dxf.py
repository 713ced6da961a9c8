import io

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import recover

from cadmodels import InputError, load
from cadmodels.machines import KINDS
from cadmodels.output.options import CHOICES
from exports.dxf import DxfFile
from tests.support import dxf
from tests.support.geometry import distance, hausdorff
from tests.support.tools import files_of


def opened(data):
    document, auditor = recover.read(io.BytesIO(data))
    assert not auditor.errors and not auditor.fixes
    return document


@pytest.mark.parametrize("kind", KINDS)
def test_a_part_file_has_only_closed_contours_on_layer_profile_in_mm(kind):
    design = load(kind)
    files = files_of(design)
    for part in design.parts.values():
        document = opened(files[f"{part.name}.dxf"])
        assert (document.header["$INSUNITS"], document.acad_release) == (4, "R2010")
        assert document.layers.get("PROFILE").dxf.lineweight == 50
        profile = document.modelspace().query('*[layer=="PROFILE"]')
        assert {entity.dxftype() for entity in profile} <= {"LINE", "ARC", "CIRCLE"}
        assert part.features or len(profile) == len(document.modelspace())
        assert len(dxf.chains(files[f"{part.name}.dxf"], sag=0.01, gap=1e-7)) == len(part.section.contours)
    assert len(opened(files["assembly.dxf"]).modelspace()) > 0


@pytest.mark.parametrize(
    ("kind", "part", "contour", "corners"),
    [("gerotor", "rotor", 0, 0), ("cam-ring", "ring", 1, 0), ("gear-pair", "pinion", 0, 26)],
)
def test_arcs_are_tangent_wherever_the_exact_curve_is_smooth(kind, part, contour, corners):
    pieces = dxf.chains(files_of(load(kind))[f"{part}.dxf"], sag=0.01)[contour]
    steps = [np.diff(piece) for piece in pieces]
    leaving = np.array([step[0] * np.exp(-0.5j * np.angle(step[1] / step[0])) for step in steps])
    arriving = np.array([step[-1] * np.exp(0.5j * np.angle(step[1] / step[0])) for step in steps])
    assert (np.abs(np.angle(np.roll(leaving, -1) / arriving)) > 1e-6).sum() == corners


@pytest.mark.parametrize("version", CHOICES["dxf_version"])
@pytest.mark.parametrize("style", CHOICES["dxf_curves"])
def test_every_style_and_version_holds_the_same_contours(style, version):
    design = load("gerotor")
    if (style, version) == ("splines", "R12"):
        with pytest.raises(InputError, match="R12 has no splines"):
            files_of(design, dxf_curves=style, dxf_version=version)
        return
    files, usual = files_of(design, dxf_curves=style, dxf_version=version), files_of(design)
    for name in ("rotor.dxf", "stator.dxf"):
        document = opened(files[name])
        assert (document.acad_release, document.header["$INSUNITS"]) == (version, 4)
        for loop, other in zip(
            dxf.loops(files[name], sag=1e-4), dxf.loops(usual[name], sag=1e-4), strict=True
        ):
            assert hausdorff(loop, other) < (2e-3 if style == "splines" else 1.1e-4)
        if style == "polyline":
            assert [entity.is_closed for entity in document.modelspace()] == [True] * len(
                design.parts[name[:-4]].section.contours
            )


def test_splines_are_cubic_non_rational_and_clamped():
    splines = (
        opened(files_of(load("cam-ring"), dxf_curves="splines")["ring.dxf"]).modelspace().query("SPLINE")
    )
    assert len(splines) == 12
    for spline in splines:
        knots = list(spline.knots)
        assert (spline.dxf.degree, len(spline.weights), spline.dxf.flags & 7) == (3, 0, 0)
        assert len(set(knots[:4])) == len(set(knots[-4:])) == 1


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
@pytest.mark.parametrize("text", ["Насос №1", "齿轮泵", "Насос 泵 é", "100%%c ^J 5%"])
def test_users_text_comes_back_as_it_was_in_any_version(text, version):
    file = DxfFile(0.001, version=version)
    file.add_text(text, 0j, 1, "0")
    stored = ezdxf.decode_dxf_unicode(opened(file.to_bytes()).modelspace()[0].dxf.text)
    assert stored.replace("%%%", "%").replace("^ ", "^") == text
    assert "%%c" not in stored.replace("%%%", "")


def test_writing_leaves_ezdxfs_own_options_as_they_were():
    files_of(load("gerotor"))
    assert not ezdxf.options.write_fixed_meta_data_for_testing


@pytest.mark.parametrize("kind", KINDS)
def test_allowance_and_kerf_are_exact_equidistants_on_layers_of_their_own(kind):
    small = 0.1 if kind == "satellite-gear" else 1
    design = load(kind, allowance=0.2 * small, kerf=0.3 * small)
    files = files_of(design)
    for name in design.parts:
        file = files[f"{name}.dxf"]
        metal = dxf.face(file, 1e-3)
        for layer, offset in (("ALLOWANCE", 0.2 * small), ("KERF", 0.35 * small)):
            for profile, loop in zip(dxf.loops(file, sag=1e-4), dxf.loops(file, layer, 1e-3), strict=True):
                assert distance(loop, profile) == pytest.approx(offset, abs=2.1e-3)
                assert not metal.intersects(shapely.LinearRing(dxf.xy(loop)))


def test_an_allowance_that_would_undercut_is_refused_with_the_tightest_hollow():
    (check,) = (
        check
        for check in load(
            "gerotor", bore_diameter=0, keyway=False, bolt_count=0, root_radius=33, allowance=7.5
        ).checks
        if check.failed
    )
    assert (check.name, check.limit) == ("allowance", pytest.approx(7))
    assert "undercuts the stator" in check.message
