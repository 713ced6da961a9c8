"""The satellite gear set: a planetary hydraulic motor with non-circular gears."""
