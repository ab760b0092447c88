"""Shell slabs never yield, so a frame that has yielded must not lean on them."""

from collections.abc import Iterator

import numpy as np

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.context import Run
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.methods.nonlinear.demands import Peaks
from naejin.plugins.methods.nonlinear.hinge_checks import NIL
from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
from naejin.plugins.solver import Response

MOST = 0.2  # a quarter of the rest, as 4.1.7 allows secondary members
_TITLE = Text("Lateral load on elastic slabs", "탄성 슬래브의 횡력 분담")
_SHARE = Text(
    "The work of their bending, over that of the lateral load", "횡하중이 한 일 중 슬래브 휨의 비"
)
_RELIED_ON = Text(
    "Members have yielded. Slabs cannot, and resist over 20 % of the lateral load by bending. "
    "Make them membranes in the model, or check them and say so in `slab_basis` under [nonlinear].",
    "부재가 항복한 상태에서 항복하지 않는 슬래브가 휨으로 횡력의 20%를 넘게 부담합니다. 모델에서 "
    "막요소로 바꾸거나, 별도로 검토한 뒤 [nonlinear]의 `slab_basis`에 근거를 입력하십시오.",
)


class SlabWork:
    """Is shown a building's states, the first of all under gravity alone."""

    def __init__(self) -> None:
        self._origin: tuple[Array, Array] | None = None
        self._most = np.zeros(2)

    def add(self, response: Response) -> None:
        bending = response.structure.shells.slab_bending
        if bending.nnz:
            self._origin = self._origin or (response.u[:, :1], response.loads[:, :1])
            u, loads = response.u - self._origin[0], response.loads - self._origin[1]
            work = [np.sum(u * forces, axis=0).max() for forces in (bending @ u, loads)]
            self._most = np.maximum(self._most, work)

    @property
    def share(self) -> float:
        return float(self._most[0] / self._most[1]) if self._most[1] else 0.0


def slab_checks(run: Run, peaks: Peaks, storey: str) -> Iterator[Check]:
    if peaks.slab_share <= MOST or not (peaks.reached > NIL).any():
        return
    if basis := run.project.settings(NonlinearSettings).slab_basis:
        en = "Slabs stay elastic, and resist over 20 % of the lateral load. The engineer's basis"
        ko = "탄성으로 해석한 슬래브가 횡력의 20%를 넘게 부담합니다. 평가자가 제시한 근거"
        run.assume(Text(f"{en}: {basis}", f"{ko}: {basis}"))
        return
    yield Check(
        subject=storey,
        check="elastic-slabs",
        title=_TITLE,
        clause="4.1.7",
        status=Status.NOT_CHECKED,
        storey=storey,
        missing=_RELIED_ON,
        steps=(Step("r", peaks.slab_share, "%", note=_SHARE),),
    )
