"""What this package registers."""

from naejin.kernel.hooks import Exporter, Writer, hook


@hook
def naejin_exporters() -> list[Exporter | Writer]:
    from naejin.exporters.ifc.bcf import write_topics
    from naejin.exporters.ifc.results import write_results
    from naejin.exporters.ifc.writer import write_model

    return [
        Exporter("ifc", write_results),
        Exporter("bcf", write_topics),
        Writer("ifc-model", (".ifc",), write_model),
    ]
