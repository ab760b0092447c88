"""The report's sheet on the strength of masonry: table A.1."""

from collections import Counter
from collections.abc import Sequence

from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.sheets import Sheet, Working
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.strengths import masonry_of


def strengths_sheet(run: Run, title: Text, walls: Sequence[Wall]) -> Sheet:
    kinds = Counter(masonry_of(run, wall).steps for wall in walls)
    workings = [
        Working(Text(f"Used in {count} wall(s)", f"벽체 {count}개에 적용"), steps)
        for steps, count in kinds.most_common()
    ]
    name = Text(f"{title.en}: material strengths", f"{title.ko}의 재료강도")
    return Sheet("materials", name, workings)
