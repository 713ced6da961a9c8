"""The inspection sizes of a round involute gear."""

from cadmodels.parts import Size
from profiles.involute import InvoluteTeeth


def gauge_sizes(
    teeth: InvoluteTeeth, diameter: float, span_teeth: int | None, pin: float
) -> tuple[Size, ...]:
    """The count, the reference diameter, the span where a gauge can take one, and the size on pins."""
    span = [Size(f"Span over {span_teeth} teeth", teeth.span(span_teeth))] if span_teeth else []
    return (
        Size("Teeth", teeth.count, ""),
        Size("Reference diameter", diameter, circle="centre"),
        *span,
        Size("Pin diameter", pin),
        Size("Between pins" if teeth.internal else "Over pins", teeth.over_pins(pin)),
    )
