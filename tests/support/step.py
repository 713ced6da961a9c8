"""STEP files read back through the CAD kernel."""

import tempfile
from pathlib import Path

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_TangentialDeflection


def read(source):
    """A file's shape, from its path or its bytes."""
    if not isinstance(source, bytes):
        return cq.importers.importStep(str(source)).val()
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "part.step").write_bytes(source)
        return read(Path(folder) / "part.step")


def solid(source):
    (only,) = read(source).Solids()
    assert only.isValid()
    return only


def wire_points(wire, sag=1e-5):
    """A wire seen from +Z, as complex points in order."""
    pieces = []
    for edge in wire:
        sampler = GCPnts_TangentialDeflection(
            BRepAdaptor_Curve(edge.wrapped), 0.1, sag, 2 if edge.geomType() == "LINE" else 60
        )
        points = np.array([complex(*sampler.Value(k + 1).Coord()[:2]) for k in range(sampler.NbPoints())])
        pieces.append(points[::-1] if edge.wrapped.Orientation().name == "TopAbs_REVERSED" else points)
    return np.concatenate([piece[:-1] for piece in pieces])


def level_faces(shape, z):
    """The plane faces that lie at a height."""
    planes = (face for face in shape.Faces() if face.geomType() == "PLANE")
    return [face for face in planes if all(abs(vertex.Z - z) < 1e-6 for vertex in face.Vertices())]


def loops(shape, sag=1e-5):
    """The contours of the face on Z = 0, the outer one first."""
    (bottom,) = level_faces(shape, 0)
    return [wire_points(wire, sag) for wire in (bottom.outerWire(), *bottom.innerWires())]
