"""What this package registers."""

from typing import Any

from naejin.kernel.hooks import Job, hook


@hook
def naejin_jobs() -> list[Job]:
    return [Job("screen", _screen)]


def _screen(**arguments: Any) -> list[dict[str, Any]]:
    from naejin.plugins.screening.job import screen

    return screen(**arguments)
