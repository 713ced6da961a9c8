"""STEP: named, coloured solids and assemblies in mm, the same bytes every time."""

import io
import itertools
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import cadquery as cq
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from exports.errors import ExportError

_SCHEMAS = {"AP214": "AP214IS", "AP242": "AP242DIS"}
_KERNEL_LOCK = threading.Lock()
_SOLID = re.compile(
    r"ADVANCED_BREP_SHAPE_REPRESENTATION\(\s*'',\s*\(\s*#\d+\s*,\s*(#\d+)\s*\)\s*,\s*(#\d+)\s*\)"
)


class Product(NamedTuple):
    """A solid with its name and its colour as red, green and blue from 0 to 1."""

    name: str
    solid: cq.Solid
    colour: tuple[float, float, float]


class Instance(NamedTuple):
    """One use of a product in an assembly."""

    name: str
    product: Product
    location: cq.Location


def part_step(product: Product, schema: str = "AP214") -> bytes:
    """A file with one solid."""
    document = _Document(product.name)
    document.add(product)
    return document.to_bytes(schema)


def assembly_step(name: str, instances: Sequence[Instance], schema: str = "AP214") -> bytes:
    """A file with an assembly, which holds each product's geometry once."""
    document = _Document(name)
    root = document.named(document.shapes.NewShape(), name)
    for instance in instances:
        label = document.add(instance.product)
        use = document.shapes.AddComponent(root, label, instance.location.wrapped)
        document.named(use, instance.name)
    document.shapes.UpdateAssemblies()
    return document.to_bytes(schema)


def step_string(text: str) -> str:
    """Text as an ISO 10303-21 string: quotes and backslashes doubled, the rest of Unicode in hex."""

    def encode(match: re.Match[str]) -> str:
        code = ord(match[0])
        return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"

    return "'" + re.sub(r"[^ -~]", encode, text.replace("\\", "\\\\").replace("'", "''")) + "'"


@contextmanager
def _writer_settings(schema: str) -> Iterator[None]:
    """Set the kernel's process-wide options and silence it, then put back the user's own."""
    settings = {
        "write.step.schema": _SCHEMAS[schema],
        "write.step.unit": "MM",
        "xstep.cascade.unit": "MM",
        "write.step.assembly": "Auto",
        "write.surfacecurve.mode": "Off",
        "write.precision.mode": "Average",
        "write.stepcaf.subshapes.name": "Off",
    }
    with _KERNEL_LOCK:
        STEPCAFControl_Controller.Init_s()
        before = {key: Interface_Static.CVal_s(key) for key in settings}
        levels = [(out, out.GetTraceLevel()) for out in Message.DefaultMessenger_s().Printers()]
        try:
            for key, value in settings.items():
                Interface_Static.SetCVal_s(key, value)
            for printer, _ in levels:
                printer.SetTraceLevel(Message_Gravity.Message_Fail)
            yield
        finally:
            for key, value in before.items():
                Interface_Static.SetCVal_s(key, value)
            for printer, level in levels:
                printer.SetTraceLevel(level)


class _Document:
    """Products on their way through the kernel's writer.

    The kernel writes geometry and structure. Names and colours are put in afterwards, because it
    does not escape text outside ASCII, and it orders colours by memory address.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self.names: list[str] = []
        self.products: dict[str, tuple[Product, TDF_Label]] = {}

    def named(self, label: TDF_Label, name: str) -> TDF_Label:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"@{len(self.names)}"))
        self.names.append(name)
        return label

    def add(self, product: Product) -> TDF_Label:
        if product.name not in self.products:
            label = self.shapes.NewShape()
            self.shapes.SetShape(label, product.solid.wrapped)
            self.products[product.name] = product, self.named(label, product.name)
        return self.products[product.name][1]

    def to_bytes(self, schema: str) -> bytes:
        stream = io.BytesIO()
        with _writer_settings(schema):
            writer = STEPCAFControl_Writer()
            writer.SetColorMode(False)
            writer.SetLayerMode(False)
            writer.SetPropsMode(False)
            done = writer.Transfer(self.document) and (
                writer.WriteStream(stream) == IFSelect_ReturnStatus.IFSelect_RetDone
            )
        if not done:
            raise ExportError(f"the CAD kernel could not write {self.name} as STEP")
        header, data = stream.getvalue().decode("ascii").replace("\r\n", "\n").split("\nDATA;\n")
        # The kernel numbers assembly links with a counter that runs on from file to file.
        links = itertools.count(1)
        data = re.sub(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\()\s*'\d+'", lambda m: f"{m[1]}'{next(links)}'", data)
        data = data[: data.rindex("ENDSEC;")]
        colours = self._colours(data)
        data = re.sub(r"'@(\d+)'", lambda match: step_string(self.names[int(match[1])]), data)
        name = step_string(self.name)
        return (
            f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({name}),'2;1');\n"
            f"FILE_NAME({name},'2000-01-01T00:00:00',(''),(''),'Open CASCADE','cadmodels','');\n"
            f"{header[header.index('FILE_SCHEMA') :]}\nDATA;\n{data}{colours}"
            "ENDSEC;\nEND-ISO-10303-21;\n"
        ).encode("ascii")

    def _colours(self, data: str) -> str:
        """A surface colour for each solid. The kernel writes solids in the order of first use."""
        solids = _SOLID.findall(data)
        if len(solids) != len(self.products):
            raise ExportError(f"the CAD kernel lost a solid of {self.name} on the way to STEP")
        n = int(data[data.rindex("\n#") + 2 :].split(" ", 1)[0])
        lines = []
        for (solid, context), (product, _) in zip(solids, self.products.values(), strict=True):
            entities = (
                "COLOUR_RGB('',{:.6f},{:.6f},{:.6f})".format(*product.colour),
                f"FILL_AREA_STYLE_COLOUR('',#{n + 1})",
                f"FILL_AREA_STYLE('',(#{n + 2}))",
                f"SURFACE_STYLE_FILL_AREA(#{n + 3})",
                f"SURFACE_SIDE_STYLE('',(#{n + 4}))",
                f"SURFACE_STYLE_USAGE(.BOTH.,#{n + 5})",
                f"PRESENTATION_STYLE_ASSIGNMENT((#{n + 6}))",
                f"STYLED_ITEM('color',(#{n + 7}),{solid})",
                f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#{n + 8}),{context})",
            )
            lines += [f"#{number} = {entity};\n" for number, entity in enumerate(entities, n + 1)]
            n += len(entities)
        return "".join(lines)
