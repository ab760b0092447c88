"""The [etabs] table of the project file."""

from pydantic import Field

from naejin.kernel.project import Settings


class EtabsSettings(Settings):
    table = "etabs"
    sections: dict[str, str] = Field(
        {}, description='Sections that the file gives by name only: "UB406" = "H-406x178x8x13"'
    )
    ignore: list[str] = Field(
        [], description="Records and keys that Naejin does not know, and you have found harmless"
    )
    decimal_comma: bool = Field(
        False, description="Write 3,5 for 3.5, for a Windows whose regional settings do so"
    )
