"""The project file's [results] table."""

from pydantic import Field

from naejin.kernel.project import Settings


class ResultSettings(Settings):
    """For the procedures external-static and external-dynamic."""

    table = "results"
    tables: list[str] = Field([], description="Files of member forces, reactions and drifts")
    model: str | None = Field(None, description="The file that was run; the project's by default")
    cases: dict[str, str] = Field(
        {}, description='Our name for a load case, and the tables\' own: { EX = "RX" }'
    )
    units: tuple[str, str] | None = Field(
        None, description="Force and length, if the tables lack them"
    )
