"""What this package registers."""

from naejin.kernel.hooks import Exporter, hook


@hook
def naejin_exporters() -> list[Exporter]:
    from naejin.exporters.json.results import write_results

    return [Exporter("json", write_results, default=True)]
