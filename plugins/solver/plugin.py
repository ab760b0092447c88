"""What this package registers."""

from naejin.kernel.hooks import Job, Verification, hook


@hook
def naejin_jobs() -> list[Job | Verification]:
    from naejin.plugins.solver.summary import summarise

    return [Job("analyse", summarise)]
