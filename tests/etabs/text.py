"""A small ETABS model, written out by hand, that the tests vary."""

from naejin.kernel import read

# Two storeys of one 6 m x 4 m bay, in kN and m.
PORTAL = """\
$ File portal.e2k saved 1/2/2020
$ PROGRAM INFORMATION
  PROGRAM  "ETABS"  VERSION "19.1.0"
$ CONTROLS
  UNITS  "KN"  "M"  "C"
  PREFERENCE  MERGETOL 0.001
$ STORIES - IN SEQUENCE FROM TOP
  STORY "Roof"  HEIGHT 3
  STORY "L1"  HEIGHT 4
  STORY "Base"  ELEV 0
$ GRIDS
  GRIDSYSTEM "G1"  TYPE "CARTESIAN"  BUBBLESIZE 1.25
$ DIAPHRAGM NAMES
  DIAPHRAGM "D1"  TYPE RIGID
$ MATERIAL PROPERTIES
  MATERIAL "C24"  TYPE "Concrete"  WEIGHTPERVOLUME 24
  MATERIAL "C24"  SYMTYPE "Isotropic"  E 2.5E+07  U 0.2  A 1E-05
  MATERIAL "C24"  FC 24000
  MATERIAL "SS400"  TYPE "Steel"  WEIGHTPERVOLUME 77
  MATERIAL "SS400"  SYMTYPE "Isotropic"  E 2E+08  U 0.3  A 1.2E-05
  MATERIAL "SS400"  FY 235000  FU 400000
  MATERIAL "SD400"  TYPE "Rebar"  WEIGHTPERVOLUME 77
  MATERIAL "SD400"  FY 400000  FU 560000
$ FRAME SECTIONS
  FRAMESECTION "Col"  MATERIAL "C24"  SHAPE "Concrete Rectangular"  D 0.6 B 0.4
  FRAMESECTION "Bm"  MATERIAL "C24"  SHAPE "Concrete Rectangular"  D 0.5 B 0.3
  FRAMESECTION "Bm"  I3MOD 0.5
$ SLAB PROPERTIES
  SHELLPROP "S150"  PROPTYPE "Slab"  MATERIAL "C24"  MODELINGTYPE "Membrane"  SLABTHICKNESS 0.15
$ WALL PROPERTIES
  SHELLPROP "W200"  PROPTYPE "Wall"  MATERIAL "C24"  MODELINGTYPE "ShellThin"  WALLTHICKNESS 0.2
$ POINT COORDINATES
  POINT "1"  0 0
  POINT "2"  6 0
  POINT "3"  6 4
  POINT "4"  0 4
$ LINE CONNECTIVITIES
  LINE "C1"  COLUMN "1" "1" 1
  LINE "C2"  COLUMN "2" "2" 1
  LINE "C3"  COLUMN "3" "3" 1
  LINE "C4"  COLUMN "4" "4" 1
  LINE "B1"  BEAM "1" "2" 0
  LINE "B2"  BEAM "2" "3" 0
  LINE "B3"  BEAM "4" "3" 0
  LINE "B4"  BEAM "1" "4" 0
$ AREA CONNECTIVITIES
  AREA "F1"  FLOOR 4 "1" "2" "3" "4" 0 0 0 0
$ POINT ASSIGNS
{supports}
$ LINE ASSIGNS
{frames}
$ AREA ASSIGNS
  AREAASSIGN "F1" "L1"  SECTION "S150"  DIAPH "D1"
  AREAASSIGN "F1" "Roof"  SECTION "S150"  DIAPH "D1"
$ LOAD PATTERNS
  LOADPATTERN "D"  TYPE "Dead"  SELFWEIGHT 1
  LOADPATTERN "L"  TYPE "Live"  SELFWEIGHT 0
$ SHELL OBJECT LOADS
  AREALOAD "F1" "L1"  TYPE "UNIFF"  DIR "GRAV"  LC "L"  FVAL 2.5
$ MASS SOURCE
  MASSSOURCE "M"  INCLUDEELEMENTS "No"  INCLUDELOADS "Yes"  LUMPATSTORIES "Yes"  ISDEFAULT "Yes"
  MASSSOURCELOAD "M" "D" 1
$ LOAD CASES
  LOADCASE "D"  TYPE "Linear Static"  INITCOND "PRESET"
  LOADCASE "D"  LOADPAT "D"  SF 1
$ CONCRETE DESIGN PREFERENCES
  CONCRETEPREFERENCE  CODE "KBC 2016"  PATTERNLLF 0.75
{more}
$ LOG
  STARTCOMMENTS
  saved as "C:\\odd
  ENDCOMMENTS
  END
$ END OF MODEL FILE
"""
STOREYS = ("L1", "Roof")
# Per storey: columns of full height, beams between the column faces, and the slab.
COLUMNS_PER_M, BEAMS, SLAB = 4 * 0.24 * 24, 2 * (5.4 + 3.6) * 0.15 * 24, 24 * 0.15 * 24
DEAD_KN = 7 * COLUMNS_PER_M + 2 * (BEAMS + SLAB)
SEISMIC_KN = DEAD_KN - 2 * COLUMNS_PER_M


def portal(*more):
    supports = [f'  POINTASSIGN "{n}" "Base"  RESTRAINT "UX UY UZ RX RY RZ"' for n in "1234"]
    frames = [
        f'  LINEASSIGN "{kind}{n}" "{storey}"  SECTION "{section}"  {keys}'
        for storey in STOREYS
        for kind, section, keys in (("C", "Col", "MINNUMSTA 3"), ("B", "Bm", "CARDINALPT 8"))
        for n in "1234"
    ]
    added = "\n".join(f"  {line}" for line in more)
    return PORTAL.format(supports="\n".join(supports), frames="\n".join(frames), more=added)


def saved(folder, text, name="portal.e2k", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def building(folder, *more):
    return read(saved(folder, portal(*more)))


def values(element):
    return {key: fact.value for key, fact in element.facts.items() if key[0] != "?"}


def blockers(model):
    problems = [problem.text.en for problem in model.problems if problem.blocks_pass]
    return problems + [item.id for item in model.left_out if item.blocks_pass]
