import csv
import io
import json
import re
import zipfile
from collections import Counter
from xml.etree import ElementTree

import cadquery as cq
import numpy as np
import pytest
import shapely

from cadmodels import load
from cadmodels.machines import KINDS
from tests.support import dxf
from tests.support.geometry import distance, hausdorff
from tests.support.tools import files_of


def stl_corners(data):
    assert int.from_bytes(data[80:84], "little") * 50 + 84 == len(data)
    return np.frombuffer(
        data, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84
    )["corners"].astype(float)


def three_mf_corners(data):
    model = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("3D/3dmodel.model"))
    assert model.get("unit") == "millimeter"
    vertices = np.array(
        [[v.get(axis) for axis in "xyz"] for v in model.iterfind(".//{*}vertex")], dtype=np.float32
    )
    return vertices[
        [[int(t.get(key)) for key in ("v1", "v2", "v3")] for t in model.iterfind(".//{*}triangle")]
    ].astype(float)


@pytest.mark.parametrize("kind", KINDS)
def test_meshes_are_watertight_and_within_the_stated_deviation(kind):
    design = load(kind, tolerance=0.005)
    files = files_of(design, "stl,3mf")
    for part in design.parts.values():
        corners = stl_corners(files[f"{part.name}.stl"])
        assert np.array_equal(corners, three_mf_corners(files[f"{part.name}.3mf"]))
        edges = Counter(
            (a.tobytes(), b.tobytes())
            for triangle in corners
            for a, b in zip(triangle, triangle[[1, 2, 0]], strict=True)
        )
        assert all(count == 1 and edges[b, a] == 1 for (a, b), count in list(edges.items()))
        stated = json.loads(files["report.json"])["parts"][part.name]["deviation_mm"]["stl"]
        assert 0.002 < stated <= 0.005
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        volume, surface = (corners[:, 0] * normals).sum() / 6, np.linalg.norm(normals, axis=1).sum() / 2
        assert volume == pytest.approx(part.volume_mm3, abs=surface * stated / 2)
        skin = cq.Compound.makeCompound(part.shared_solid.Shells())
        middles = (corners[:, 0] + corners[:, 1])[:: len(corners) // 8] / 2
        assert max(skin.distance(cq.Vertex.makeVertex(*point)) for point in middles) <= stated + 0.005 * (
            not part.features
        )
        if not part.features:
            walls = corners[np.ptp(corners[:, :, 2], axis=1) > 0].mean(axis=1)[:, :2] @ (1, 1j)
            assert (
                np.min([distance(walls, exact.points) for exact in part.section.points(1e-5)], axis=0).max()
                <= stated
            )


def test_point_files_follow_each_programs_rules_and_keep_the_tolerance():
    design = load("gerotor")
    files, fine = files_of(design, "points"), files_of(design.replace(tolerance=1e-5))
    assert {"roller.txt", "roller.sldcrv", "rotor-1.txt", "rotor-2.txt", "stator-9.sldcrv"} < set(files)
    for number, exact in enumerate(dxf.loops(fine["rotor.dxf"]), start=1):
        comment, *lines = files[f"rotor-{number}.txt"].decode("ascii").splitlines()
        assert comment.startswith("#")
        assert all(re.fullmatch(r"-?\d+\.\d+ -?\d+\.\d+ 0\.0+", line) for line in lines)
        assert lines[0] == lines[-1] and len(set(lines)) == len(lines) - 1
        assert files[f"rotor-{number}.sldcrv"].decode().splitlines() == lines
        points = np.loadtxt(lines)[:, :2] @ (1, 1j)
        assert distance(points, exact).max() < 3e-5
        assert hausdorff(points[:-1], exact) <= 1e-3


@pytest.mark.parametrize(
    ("kind", "part"), [("gerotor", "stator"), ("gerotor", "rotor"), ("gear-pair", "wheel")]
)
def test_the_measuring_machines_normals_point_straight_out_of_the_metal(kind, part):
    files = files_of(load(kind, tolerance=1e-4), "points,dxf")
    rows = list(csv.DictReader(files[f"{part}.csv"].decode().splitlines()))[::7]
    points, normals = (
        np.array([complex(float(row[x]), float(row[y])) for row in rows])
        for x, y in (("x", "y"), ("nx", "ny"))
    )
    assert np.abs(normals) == pytest.approx(1, abs=1e-7)
    gaps = shapely.distance(
        shapely.points(dxf.xy(points + 0.05 * normals)), dxf.face(files[f"{part}.dxf"], 1e-4)
    )
    # Only a probe in a sharp inner corner can be nearer than that, to the other wall.
    assert np.mean(np.abs(gaps - 0.05) < 3e-4) > 0.98


@pytest.mark.parametrize("kind", KINDS)
def test_the_svg_is_true_size_and_its_arcs_are_within_the_tolerance(kind):
    design = load(kind, name="a&b")
    files, part = files_of(design, "svg"), next(iter(design.parts.values()))
    assert ElementTree.fromstring(files["assembly.svg"]).find("{*}title").text == "a&b"
    root = ElementTree.fromstring(files[f"{part.name}.svg"])
    assert [root.get("width"), root.get("height")] == [
        f"{size}mm" for size in root.get("viewBox").split()[2:]
    ]
    points, start = [], 0j
    for command, text in re.findall(r"([MLA])([^MLAZ]+)", root.find(".//{*}path").get("d")):
        *arc, x, y = map(float, text.split())
        end = complex(x, y)
        if command == "A":
            radius, _, _, large, counter_clockwise = arc
            rise = np.sqrt(max(radius**2 - abs(end - start) ** 2 / 4, 0))
            sag = (radius + rise if large else radius - rise) * (-1j if counter_clockwise else 1j)
            points.append((start + end) / 2 + sag * (end - start) / abs(end - start))
        points.append(start := end)
    assert (
        np.min(
            [distance(np.array(points), exact.points) for exact in part.section.points(1e-5)], axis=0
        ).max()
        <= 1e-3
    )
