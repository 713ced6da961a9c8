"""What every machine shares: validated, immutable parameters, and the way from them to files."""

from __future__ import annotations

import os
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel, ConfigDict, ValidationError

from cadmodels.checks import Check, figure, remark, until_failure
from cadmodels.errors import DesignError, InputError, shown, unknown
from cadmodels.materials import MaterialName
from cadmodels.names import name_fault
from cadmodels.parameters import Parameter, Results, describe, optional_length, parameter
from cadmodels.parts import Part, Placement, Prop, Travel
from cadmodels.plots import Plot
from profiles import GeometryError, Section
from profiles.numerics import FloatArray

if TYPE_CHECKING:
    import cadquery as cq

ResultsType = TypeVar("ResultsType", bound=Results, covariant=True)


class Model(BaseModel):
    """Parameters that cannot change. The base of designs, and of the groups that they share."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Design(Model, Generic[ResultsType]):
    """One machine. A design that fails a check can be inspected, but gives no geometry."""

    kind: ClassVar[str]
    group: ClassVar[str] = "General"
    results_type: ClassVar[type[Results]]
    alternatives: ClassVar[tuple[tuple[str, str], ...]] = ()
    """Pairs of parameters that say the same thing, so that a design gives only one of them."""

    name: str = parameter("Name of the output folder; default: the file's name", "")
    tolerance: float = parameter(
        "Largest distance of any exported point from the exact curve", 0.001, "mm", ge=1e-6, le=0.5
    )
    material: MaterialName = parameter("Material of every part, for masses and stress", "steel")
    allowance: float = optional_length("Stock left on every profile, drawn on DXF layer ALLOWANCE")
    kerf: float = optional_length("Width of the cut; the tool's path is drawn on DXF layer KERF")

    def __init__(self, /, **values: Any) -> None:
        known = self.parameter_info()
        if (kind := values.pop("kind", self.kind)) != self.kind:
            raise InputError(f"kind is {shown(kind)}, but this is a {self.kind}", ["kind"])
        values.setdefault("name", self.kind)
        for key, value in values.items():
            if key not in known:
                raise InputError(unknown(f"{self.kind} parameter", key, known), [key])
            if isinstance(value, np.generic | np.ndarray):
                values[key] = value = value.tolist()
            if known[key].type == "table" and isinstance(value, str | os.PathLike):
                from cadmodels.reading.lift_table import lift_rows
                from cadmodels.reading.values import Context

                values[key] = lift_rows(os.fspath(value), Context(folder=Path()))
            if isinstance(value, bool) and known[key].type != "switch":
                raise InputError(f"{key} cannot be {str(value).lower()}", [key])
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise _explained(error, known) from None
        for key in values:
            if known[key].least and 0 < (size := getattr(self, key) or 0) < known[key].least:
                raise InputError(
                    f"{key} must be 0, or at least {known[key].least:g} mm, not {size:g}.", [key]
                )
        if fault := name_fault(self.name):
            raise InputError(f"name {shown(self.name)} {fault}. Choose another.", ["name"])
        self._validate()

    @classmethod
    def parameter_info(cls) -> Mapping[str, Parameter]:
        """Every parameter's type, unit, range, default and help, by name."""
        return describe(cls)

    @classmethod
    def overlay(cls, base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """Changes laid over base values. Giving one of two alternatives drops the other."""
        values = dict(base)
        for pair in cls.alternatives:
            for given, other in (pair, pair[::-1]):
                if changes.get(given) is not None:
                    values.pop(other, None)
        return values | dict(changes)

    @property
    def parameters(self) -> dict[str, Any]:
        """Every parameter by name. None stands for a value that the design works out."""
        values = vars(self)
        return {name: values[name] for name in self.parameter_info()}

    def stated_parameters(self, defaults: bool = False) -> dict[str, str]:
        """The parameters that were set, or with `defaults` all that have a value, as text with units."""
        stated = {}
        for name, info in self.parameter_info().items():
            value = getattr(self, name)
            if value is None or name == "name" or (value == info.default and not defaults):
                continue
            if info.type == "table":
                stated[name] = f"{len(value)} rows"
            elif info.type in ("number", "count"):
                stated[name] = figure(value, info.unit, 8)
            else:
                stated[name] = str(value).lower()
        return stated

    def replace(self, **changes: Any) -> Self:
        """A new design with some parameters changed."""
        return type(self)(**self.overlay(self.parameters, changes))

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """As `replace`. Pydantic's own copy would skip validation and keep stale geometry."""
        return self.replace(**(update or {}))

    def __getstate__(self) -> dict[Any, Any]:
        """Only the parameters are pickled, and not the geometry that has been worked out."""
        return super().__getstate__() | {"__dict__": self.parameters}

    def __deepcopy__(self, memo: Any = None) -> Self:
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a design cannot change: use design.replace({name}=...)")

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Every limit, with its value. Checks that rest on a failed one are left out."""
        checks: list[Check] = []
        try:
            checks.extend(until_failure(self._checks()))
            if (self.allowance or self.kerf) and not any(check.failed for check in checks):
                from cadmodels.machining import offset_checks

                checks += offset_checks(self._made.values(), self.allowance, self.kerf)
        except GeometryError as error:
            checks.append(remark("geometry", "fail", f"the parts cannot be drawn: {error}."))
        return tuple(checks)

    @property
    def ok(self) -> bool:
        """Whether no check fails. Warnings are allowed."""
        return not any(check.failed for check in self.checks)

    def require_ok(self) -> None:
        """Raise DesignError, with every failed check, unless the design passes."""
        if failed := [check for check in self.checks if check.failed]:
            raise DesignError("\n".join(check.message for check in failed), failed)

    @cached_property
    def results(self) -> ResultsType:
        """The results. A refused design has those that can still be worked out."""
        if self.ok:
            return self._results()
        try:
            with np.errstate(all="ignore"):
                return self._results()
        except (ValueError, ArithmeticError):
            return self.results_type()  # type: ignore[return-value]

    @cached_property
    def _made(self) -> dict[str, Part]:
        return {part.name: part for part in self._parts()}

    @property
    def parts(self) -> Mapping[str, Part]:
        """The parts to be made, by name."""
        self.require_ok()
        return MappingProxyType(self._made)

    @property
    def mass_kg(self) -> float:
        """The mass of all parts together."""
        return sum(part.mass_kg * part.quantity for part in self.parts.values())

    def placements(self, angle: float = 0.0) -> list[Placement]:
        """Where everything in the assembly stands at a shaft angle in degrees."""
        self.require_ok()
        return [travel.first for travel in self._motion(_shaft_angles(angle))]

    def picture(self, angles: ArrayLike = 0.0) -> list[Travel]:
        """The mechanism as a plane picture, from back to front, at shaft angles in degrees."""
        self.require_ok()
        return list(self._picture(_shaft_angles(angles)))

    def plots(self) -> dict[str, Plot]:
        """The machine's curves, by title."""
        self.require_ok()
        return {plot.title: plot for plot in self._plots()}

    @property
    def cycle(self) -> float:
        """The shaft angle, in degrees, that shows the mechanism's whole motion."""
        return 360.0

    def assembly(self, angle: float = 0.0) -> cq.Assembly:
        """A named, coloured CadQuery assembly, in mesh at a shaft angle in degrees."""
        placements = self.placements(angle)
        from cadmodels.solids import make_assembly

        return make_assembly(self.name, placements)

    def report(self) -> dict[str, Any]:
        """Parameters, results, checks and parts, as `cadmodels check --json` prints them."""
        from cadmodels.output.report import make_report

        return make_report(self)

    def export(
        self,
        folder: str | os.PathLike[str] = "out",
        formats: Iterable[str] | str | None = None,
        **options: Any,
    ) -> list[Path]:
        """Write the files into FOLDER/NAME, and return their paths.

        The options are those of `ExportOptions`: dxf_curves, dxf_version and step_schema.
        """
        from cadmodels.output.build import render, save
        from cadmodels.output.options import ExportOptions

        files = render(self, ExportOptions.of(formats, **options))
        return save(Path(folder) / self.name, files)

    def _repr_svg_(self) -> str | None:
        from cadmodels.views.picture import still

        return still([travel.first for travel in self.picture()]) if self.ok else None

    # What a machine provides.

    def _validate(self) -> None:
        """Raise InputError where parameters contradict each other, or one that is needed is missing."""

    @abstractmethod
    def _checks(self) -> Iterator[Check]:
        """Yield each check, and STOP before those that a failure would make meaningless."""

    @abstractmethod
    def _results(self) -> ResultsType: ...

    @abstractmethod
    def _parts(self) -> Iterable[Part]: ...

    @abstractmethod
    def _motion(self, angle: FloatArray) -> Iterable[Travel]: ...

    @abstractmethod
    def _plots(self) -> Iterable[Plot]: ...

    def _picture(self, angle: FloatArray) -> Iterable[Travel]:
        return sorted(self._motion(angle), key=lambda travel: travel.first.z)

    def _part(self, name: str, section: Section, height: float, colour: str, **more: Any) -> Part:
        return Part(name, section, height, self.tolerance, self.material, colour, **more)

    def _prop(self, name: str, section: Section, height: float, colour: str, **more: Any) -> Prop:
        return Prop(name, section, height, self.tolerance, self.material, colour, **more)


AnyDesign = Design[Results]


def _shaft_angles(angles: ArrayLike) -> FloatArray:
    values = np.atleast_1d(np.asarray(angles, dtype=float))
    if not (np.abs(values) <= 1e7).all():
        raise InputError("a shaft angle must be a number of degrees, no more than 1e7 either way.")
    return values


def _explained(error: ValidationError, known: Mapping[str, Parameter]) -> InputError:
    """Pydantic's findings in an engineer's words."""
    messages: dict[str, str] = {}
    for fault in error.errors():
        info, value = known[str(fault["loc"][0])], fault["input"]
        if fault["type"] == "missing" and len(fault["loc"]) == 1:
            message = f"{info.name} is required: {info.about[0].lower()}{info.about[1:]}."
        elif info.type == "choice":
            message = unknown(info.name, value, info.choices)
        elif info.type in ("number", "count"):
            what = "a whole number" if info.type == "count" else "a number"
            span = f"from {info.low:g} to {info.high:g} {info.unit}".rstrip()
            message = f"{info.name} must be {what} {span}, not {shown(value)}."
        else:
            what = {"switch": "true or false", "text": "text"}.get(info.type, "pairs of numbers")
            message = f"{info.name} must be {what}, not {shown(value)}."
        messages.setdefault(info.name, message)
    return InputError("\n".join(messages.values()), list(messages))
