"""DXF files opened by programs that share no code with the writer."""

import itertools
import json

import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from scipy.spatial import cKDTree

from cadmodels import load
from tests.support import dxf
from tests.support.geometry import distance
from tests.support.tools import files_of, program, run

VARIANTS = [
    pair
    for pair in itertools.product(("arcs", "polyline", "splines"), ("R12", "R2000", "R2018"))
    if pair != ("splines", "R12")
]
PARTS = [("gerotor", "rotor"), ("gear-pair", "pinion")]


def written(folder, kind, part, style, version):
    design = load(kind)
    path = folder / "part.dxf"
    path.write_bytes(files_of(design, dxf_curves=style, dxf_version=version)[f"{part}.dxf"])
    return path, design.parts[part].section


def gdal_features(path):
    command = [
        program("ogr2ogr"),
        "--config",
        "OGR_ARC_STEPSIZE",
        "0.25",
        "-f",
        "GeoJSON",
        "/vsistdout/",
        path,
    ]
    return json.loads(run(command).stdout)["features"]


@pytest.mark.parametrize(("style", "version"), VARIANTS)
@pytest.mark.parametrize(("kind", "part"), PARTS)
def test_gdal_reads_closed_contours_on_the_exact_curves(tmp_path, kind, part, style, version):
    path, section = written(tmp_path, kind, part, style, version)
    features = gdal_features(path)
    assert {feature["properties"]["Layer"] for feature in features} == {"PROFILE"}
    lines = [np.array(feature["geometry"]["coordinates"])[:, :2] for feature in features]
    points = np.concatenate(lines) @ (1, 1j)
    assert np.min([distance(points, exact.points) for exact in section.points(1e-5)], axis=0).max() < 1.02e-3
    ends = np.concatenate([line[[0, -1]] for line in lines]) @ (1, 1j)
    assert np.sort(np.abs(ends[:, None] - ends))[:, 1].max() < 1e-7
    area = shapely.build_area(
        shapely.multilinestrings([shapely.linestrings(line.round(5)) for line in lines])
    ).area
    assert area == pytest.approx(section.area, rel=3e-4)


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_gdal_reads_a_cyrillic_name_on_a_drawing(tmp_path, version):
    (tmp_path / "sheet.dxf").write_bytes(
        files_of(load("gerotor", name="Гидромотор"), "drawing", dxf_version=version)["roller-drawing.dxf"]
    )
    command = [
        program("ogr2ogr"),
        *(["--config", "DXF_ENCODING", "UTF-8"] if version == "R2018" else []),
        "-f",
        "CSV",
        "/vsistdout/",
    ]
    assert "Гидромотор" in run([*command, tmp_path / "sheet.dxf"]).stdout


@pytest.mark.parametrize(("style", "version"), VARIANTS)
@pytest.mark.parametrize(("kind", "part"), PARTS)
def test_librecad_draws_the_whole_part_and_nothing_else(tmp_path, kind, part, style, version):
    path, section = written(tmp_path, kind, part, style, version)
    offscreen = {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path), "XDG_RUNTIME_DIR": str(tmp_path)}
    run(
        [program("librecad"), "dxf2pdf", "--center", "--monochrome", "--scale", "2", path.name],
        cwd=tmp_path,
        env=offscreen,
    )
    run([program("pdftoppm"), "-r", "127", "-png", "-singlefile", tmp_path / "part.pdf", tmp_path / "page"])
    rows, columns = np.nonzero(imread(tmp_path / "page.png")[:, :, 0] < 0.5)
    ink, exact = (
        (columns - 1j * rows) / 10,
        np.concatenate([points.points for points in section.points(1e-5)]),
    )

    def centred(points):
        return (
            points - complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
        )

    lines = [points.points - (exact - centred(exact))[0] for points in section.points(1e-3)]
    assert np.min([distance(centred(ink), line) for line in lines], axis=0).max() < 0.5
    assert cKDTree(dxf.xy(centred(ink))).query(dxf.xy(centred(exact)))[0].max() < 0.2
