"""Two storeys of one bay, with a wall in the middle, solved here by the stiffness method.

Nothing of Naejin is used. Units are kN and m. The stiffness is that of table 5.3.1.
"""

import numpy as np

PLAN = {1: (0, 0), 2: (6, 0), 3: (6, 5), 4: (0, 5), 5: (2.4, 2.5), 6: (3.6, 2.5), 7: (3, 2.5)}
NODES = {10 * k + n: np.array([*xy, 3.3 * k]) for k in range(3) for n, xy in PLAN.items()}
E, NU, DENSITY = 23.55e6, 0.167, 23.54
# Nodes, local z, (b, h), the factors on flexure and shear, and the rigid length at each end.
MEMBERS = {}
for k in (0, 10):
    for n in (1, 2, 3, 4):
        MEMBERS[k + n] = ((k + n, k + n + 10), (0, 1, 0), (0.4, 0.5), 0.7, 0.4, (0.015 * k, 0.15))
        ends, rigid = (k + n + 10, k + n % 4 + 11), (0.1 if n % 2 else 0.125,) * 2
        MEMBERS[k + n + 4] = (ends, (0, 0, 1), (0.3, 0.6), 0.35, 0.4, rigid)
    MEMBERS[k + 9] = ((k + 7, k + 17), (1, 0, 0), (0.2, 1.2), 0.35, 0.2, (0, 0))
WALLS, BEAMS, LONG = (9, 19), (5, 6, 7, 8, 15, 16, 17, 18), (5, 7, 15, 17)

MODEL = "\n".join(
    [
        "*VERSION\n9.5.5\n*UNIT\nKN, M, KJ, C\n*NODE",
        *(f"{n},{x},{y},{z}" for n, (x, y, z) in NODES.items() if n % 10 != 7),
        "*ELEMENT\n9,WALL,1,1,5,6,16,15,1,1,0,0\n19,WALL,1,1,15,16,26,25,1,1,0,0",
        *(
            f"{n},BEAM,1,{2 if n in BEAMS else 1},{i},{j},{0 if n in BEAMS else 90},0"
            for n, ((i, j), *_) in MEMBERS.items()
            if n not in WALLS
        ),
        """*MATERIAL
1,CONC,C24,0,0,,C,NO,0.05,1,KS01(RC),,C24,NO,2.5e7
*SECTION
1,DBUSER,C1,CC,0,0,0,0,0,0,YES,NO,SB,2,0.5,0.4,0,0,0,0,0,0,0,0
2,DBUSER,G1,CC,0,0,0,0,0,0,YES,NO,SB,2,0.6,0.3,0,0,0,0,0,0,0,0
*THICKNESS
1,VALUE,W1,YES,0.2,0,NO,0,0
*STLDCASE
DL,D,
LL,L,
*STORY
NAME=1F,0,NO,6,5,3,2.5,0,0,0,0,1,1,0,0,0
NAME=2F,3.3,YES,6,5,3,2.5,0,0,0,0,1,1,0,0,0
NAME=Roof,6.6,YES,6,5,3,2.5,0,0,0,0,1,1,0,0,0
*CONSTRAINT
1to6,111111,
*USE-STLD,DL
*SELFWEIGHT
0,0,-1,
*BEAMLOAD
5to8 15to18,BEAM,UNILOAD,GZ,NO,NO,LY,,,,0,-15,1,-15,0,0,0,0,,NO,0,0,NO,
5 7 15 17,BEAM,CONLOAD,GZ,NO,NO,LY,,,,0.5,-60,0,0,0,0,0,0,,NO,0,0,NO,
*USE-STLD,LL
*BEAMLOAD
5to8 15to18,BEAM,UNILOAD,GZ,NO,NO,LY,,,,0,-5,1,-5,0,0,0,0,,NO,0,0,NO,
*LOADTOMASS
XY,YES,YES,YES,YES,9.806
DL,1
*ENDDATA
""",
    ]
)


def length(member):
    i, j = MEMBERS[member][0]
    return float(np.linalg.norm(NODES[j] - NODES[i]))


def _arm(r):
    """From the six movements of a point to those of another, `r` away on a rigid body."""
    arm = np.eye(6)
    arm[:3, 3:] = np.cross(r, np.eye(3))
    return arm


def _freedoms(node):
    """Each floor has Ux, Uy and Rz. Each of its nodes has Uz, Rx and Ry besides."""
    rows = np.zeros((6, 48))
    if node > 10:
        start, (x, y, _) = 24 * (node // 10 - 1), NODES[node] - (3, 2.5, 0)
        rows[[0, 1, 5], start : start + 3] = [[1, 0, -y], [0, 1, x], [0, 0, 1]]
        rows[[2, 3, 4], start + 3 * (node % 10) + np.arange(3)] = 1
    return rows


def _element(member):
    """The stiffness of its flexible part, and that part's movements from the freedoms."""
    (i, j), z, (b, h), flexure, shear, (a, c) = MEMBERS[member]
    x = (NODES[j] - NODES[i]) / length(member)
    turn = np.kron(np.eye(2), [x, np.cross(z, x), z])
    L, wall = length(member) - a - c, member in WALLS
    J = h * b**3 * (1 / 3 - 0.21 * b / h) * (not wall)
    tip = np.diag([L / (E * b * h), 0, 0, L * 2 * (1 + NU) / E / (J or 1e-9), 0, 0])
    for v, r, sign, I in ((2, 4, -1, b * h**3 / 12), (1, 5, 1, 1e-9 if wall else h * b**3 / 12)):
        EI, turned = flexure * E * I, sign * L**2 / 2
        tip[np.ix_([v, r], [v, r])] = np.array([[L**3 / 3, turned], [turned, L]]) / EI
        tip[v, v] += L / (shear * E * b * h)
    strain = np.hstack([-_arm([L, 0, 0]), np.eye(6)])
    moves = np.vstack([turn @ _arm(a * x) @ _freedoms(i), turn @ _arm(-c * x) @ _freedoms(j)])
    return strain.T @ np.linalg.inv(tip) @ strain, moves, L


def solve(spread=0.0, point=0.0, own_weight=False, floors=((0, 0, 0), (0, 0, 0))):
    """Returns forces(member, s): N, Vy, Vz, T, My and Mz as MIDAS signs them, s from node I."""
    K, P, parts = 1e-6 * np.eye(48), np.zeros(48), {}
    P[0:3], P[24:27] = floors
    for member, ((i, j), _, (b, h), _, _, rigid) in MEMBERS.items():
        k, moves, L = _element(member)
        w, fixed = own_weight * DENSITY * b * h, np.zeros(12)
        if member in BEAMS:
            w, p = w + spread, point * (member in LONG)
            end = w * L**2 / 12 + p * L / 8
            fixed[[2, 8, 4, 10]] = (w * L + p) / 2, (w * L + p) / 2, -end, end
            load = (0, w, p)
        else:
            fixed[[0, 6]], load = w * L / 2, (w, 0, 0)
        K += moves.T @ k @ moves
        P -= moves.T @ fixed + w * (rigid[0] * _freedoms(i)[2] + rigid[1] * _freedoms(j)[2])
        parts[member] = k @ moves, fixed, load
    u = np.linalg.solve(K, P)

    def forces(member, s):
        stiffness, fixed, (along, w, p) = parts[member]
        fx, fy, fz, mx, my, mz = -(stiffness @ u + fixed)[:6]
        x, past = s - MEMBERS[member][5][0], max(s - length(member) / 2, 0)
        sagging = -my - fz * x - w * x**2 / 2 - p * past
        return np.array([fx + along * x, fy, fz + w * x + p * (past > 0), mx, sagging, mz - fy * x])

    return forces


def cases():
    """The earthquakes are 100 kN in all, shared by weight times height."""
    frame = (15 + DENSITY * 0.18) * 22 + 120
    upright = DENSITY * 1.04 * 3.3
    shares = np.array([frame + upright, 2 * (frame + upright / 2)])
    return {
        "DL": solve(15, 60, own_weight=True),
        "LL": solve(5),
        "RX": solve(floors=np.outer(100 * shares / shares.sum(), (1, 0, 0))),
        "RY": solve(floors=np.outer(100 * shares / shares.sum(), (0, 1, 0))),
    }
