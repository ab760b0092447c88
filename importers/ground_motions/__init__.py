"""Ground accelerations from PEER .AT2 files and from plain columns."""

from naejin.importers.ground_motions.reader import UNITS, Record, Unit, read_record

__all__ = ["UNITS", "Record", "Unit", "read_record"]
