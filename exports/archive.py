"""Zip archives whose bytes depend on their content alone, as 3MF and xlsx files are too."""

import io
import zipfile
from collections.abc import Mapping

XML = '<?xml version="1.0" encoding="UTF-8"?>\n'


def entry(name: str) -> zipfile.ZipInfo:
    """A compressed member with no date, and the same on every system."""
    info = zipfile.ZipInfo(name)
    info.create_system, info.external_attr = 3, 0o644 << 16
    info.compress_type = zipfile.ZIP_DEFLATED
    return info


def zipped(files: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(entry(name), content)
    return stream.getvalue()


def relationships(types: Mapping[str, str]) -> str:
    """A package's list of its members' types, by their paths."""
    items = (
        f'<Relationship Id="rId{number}" Target="{target}" Type="{kind}"/>'
        for number, (target, kind) in enumerate(types.items(), start=1)
    )
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{"".join(items)}</Relationships>'
