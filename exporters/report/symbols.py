"""Words for what reaches the report as a plain name: a step's symbol, a schedule's key."""

from naejin.kernel.text import Text

_BEAM_BARS = {
    f"{side}_{place}{suffix}": Text(f"{en}, {where.en}{unit}", f"{where.ko} {ko}{unit}")
    for side, en, ko in (("top", "Top bars", "상부근"), ("bottom", "Bottom bars", "하부근"))
    for place, where in (
        ("i", Text("end i", "i단")),
        ("middle", Text("middle", "중앙부")),
        ("j", Text("end j", "j단")),
    )
    for suffix, unit in (("", ""), ("_mm2", " (mm²)"))
}
NAMES = {
    **_BEAM_BARS,
    "bars": Text("Main bars", "주근"),
    "bars_along_h": Text("Bars along h", "h변 주근 수"),
    "ties": Text("Ties, ends", "단부 띠철근"),
    "ties_middle": Text("Ties, middle", "중앙부 띠철근"),
    "tie_legs_h": Text("Legs along h", "h방향 가닥수"),
    "tie_legs_b": Text("Legs along b", "b방향 가닥수"),
    "joint_ties": Text("Joint ties", "접합부 띠철근"),
    "stirrups": Text("Stirrups, ends", "단부 스터럽"),
    "stirrups_middle": Text("Stirrups, middle", "중앙부 스터럽"),
    "vertical": Text("Vertical bars", "수직근"),
    "horizontal": Text("Horizontal bars", "수평근"),
    "end_bars": Text("End bars", "단부 보강근"),
    "boundary_ties": Text("Boundary ties", "경계요소 횡보강근"),
    "diagonal_bars": Text("Diagonal bars", "대각 철근"),
    "slab_bars_mm2": Text("Slab bars (mm²)", "슬래브 철근 (mm²)"),
    "cover_mm": Text("Cover (mm)", "피복 (mm)"),
    "lap_mm": Text("Lap (mm)", "이음길이 (mm)"),
    "embedment_mm": Text("Embedment (mm)", "묻힘길이 (mm)"),
    "hook_length_mm": Text("Hook length (mm)", "정착길이 (mm)"),
    "hooks": Text("Hooks", "갈고리"),
    "grade": Text("Grade", "강종"),
    "section": Text("Section", "단면"),
    "state": Text("Condition", "상태"),
    "mode": Text("Mode", "파괴모드"),
    "group,h": Text("Group, h", "파괴모드, h"),
    "group,b": Text("Group, b", "파괴모드, b"),
    "ratio": Text("Ratio", "비율"),
    "max ratio": Text("Highest ratio", "최대 비율"),
}
# What the readers call a material or a load case that the source does not name.
STOCK_NAMES = {
    en: Text(en, ko)
    for en, ko in (
        ("Concrete", "콘크리트"),
        ("Steel", "강재"),
        ("Masonry", "조적"),
        ("Timber", "목재"),
        ("Self-weight", "자중"),
        ("Self-weight (added)", "자중(추가)"),
        ("Dead", "고정하중"),
        ("Live", "활하중"),
        ("Roof live", "지붕활하중"),
        ("Storage", "창고 활하중"),
    )
}
