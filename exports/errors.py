"""The error that every writer raises."""


class ExportError(Exception):
    """A file that cannot be made or stored. The message names the cause."""
