"""The gear pair: involute spur gears, external or internal."""
