/** A parallel projection on a 2D canvas, which works without a graphics card. */
class Viewer {
  static VIEWS = { solid: [-0.5, 0.42], plan: [0, Math.PI / 2], front: [0, 0], side: [-Math.PI / 2, 0] };
  static MOST_SOLID = 2500; // members; more are drawn as lines
  static MOST_SIGNS = 400;

  /** `look(index)` is {colour, sign, tip}, or null to hide; `picked(index)` hears a click. */
  constructor(members, look, picked) {
    Object.assign(this, { members, look, picked, selected: -1, outlines: [], wire: false });
    this.canvas = make("canvas");
    this.tip = make("div", { className: "tip", hidden: true });
    this.stage = make("div", { className: "stage" }, this.canvas, this.tip);
    [this.yaw, this.pitch] = Viewer.VIEWS.solid;
    this.listen();
  }

  turnTo(view) {
    [this.yaw, this.pitch] = Viewer.VIEWS[view];
    this.refresh(true);
  }

  refresh(fit) {
    this.shown = [];
    this.members.forEach((member, index) => {
      const look = this.look(index);
      if (look) this.shown.push({ ...look, member, index });
    });
    if (fit) this.fit();
    this.draw();
  }

  fit() {
    const range = (values) => values.reduce(
      ([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
    const points = this.shown.flatMap((item) => Viewer.triples(item.member.points));
    for (const { edges } of this.outlines) for (const point of Viewer.triples(edges)) points.push(point);
    if (!points.length) points.push([0, 0, 0]);
    this.centre = [0, 1, 2].map((k) => range(points.map((p) => p[k]))).map(([a, b]) => (a + b) / 2);
    Object.assign(this, { scale: 1, pan: [0, 0] });
    const project = this.projection(), flat = points.map((p) => project(...p));
    const [[left, right], [top, bottom]] = [0, 1].map((k) => range(flat.map((p) => p[k])));
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.scale = Math.min((width - 70) / (right - left + 1), (height - 50) / (bottom - top + 1), 0.1);
    this.pan = [((width - left - right) / 2) * this.scale, ((height - top - bottom) / 2) * this.scale];
  }

  static triples(flat) {
    return Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));
  }

  /** From the model to [x, y, nearness] on the canvas. */
  projection() {
    const [c, s, cp, sp] = [this.yaw, this.pitch].flatMap((a) => [Math.cos(a), Math.sin(a)]);
    const { centre: [x0, y0, z0], scale, pan, canvas } = this;
    const left = canvas.clientWidth / 2 + pan[0], top = canvas.clientHeight / 2 + pan[1];
    return (x, y, z) => {
      const u = (x - x0) * c - (y - y0) * s, away = (x - x0) * s + (y - y0) * c, up = z - z0;
      return [left + u * scale, top - (away * sp + up * cp) * scale, (up * sp - away * cp) * scale];
    };
  }

  draw() {
    const { canvas } = this, density = window.devicePixelRatio || 1, project = this.projection();
    Object.assign(canvas, { width: canvas.clientWidth * density, height: canvas.clientHeight * density });
    const pen = canvas.getContext("2d"), inPlan = this.pitch > 1.5;
    pen.scale(density, density);
    pen.lineJoin = "round";
    this.drawOutlines(pen, project);
    for (const item of this.shown) {
      item.flat = Viewer.triples(item.member.points).map((p) => project(...p));
      item.middle = [0, 1, 2].map((k) => item.flat.reduce((sum, p) => sum + p[k], 0) / item.flat.length);
      // From above, what stands under a beam would be hidden by it.
      const lift = inPlan ? { column: 3, slab: -1, footing: -2 }[item.member.kind] ?? (item.member.half ? 2 : 1) : 0;
      item.order = item.middle[2] + lift * 1e6;
    }
    this.shown.sort((a, b) => a.order - b.order);
    const solid = !this.wire && this.shown.length <= Viewer.MOST_SOLID;
    for (const item of this.shown) {
      if (!item.member.half) this.drawFace(pen, item, project, inPlan);
      else if (solid && !(inPlan && item.member.kind !== "column")) this.drawBox(pen, item, project);
      else this.stroke(pen, item.flat, item.colour, inPlan && item.member.kind === "column" ? 7 : solid || this.wire ? 2.5 : 1.2);
    }
    const selected = this.shown.find((item) => item.index === this.selected);
    if (selected) {
      this.stroke(pen, selected.flat, "#fff", 7);
      this.stroke(pen, selected.flat, "#111", 4);
    }
    this.drawSigns(pen, project);
  }

  trace(pen, points) {
    points.forEach((p, i) => (i ? pen.lineTo(p[0], p[1]) : pen.moveTo(p[0], p[1])));
    if (points.length > 2) pen.closePath();
  }

  stroke(pen, points, colour, width) {
    pen.beginPath();
    if (points.length === 2) points = [points[0], [points[1][0] + 0.01, points[1][1]]];
    this.trace(pen, points);
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "square" }).stroke();
  }

  drawOutlines(pen, project) {
    for (const { colour, width, edges } of this.outlines) {
      pen.beginPath();
      for (let i = 0; i < edges.length; i += 6) {
        this.trace(pen, [i, i + 3].map((k) => project(edges[k], edges[k + 1], edges[k + 2])));
      }
      Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
    }
  }

  drawFace(pen, { member, flat, colour }, project, inPlan) {
    const level = member.kind === "slab" || member.kind === "footing";
    if (inPlan && !level) return this.stroke(pen, flat, colour, this.wire ? 3 : 6);
    pen.beginPath();
    this.trace(pen, flat);
    for (const hole of member.holes ?? []) this.trace(pen, Viewer.triples(hole).map((p) => project(...p)));
    pen.globalAlpha = member.kind === "slab" || this.wire ? 0.22 : 0.55;
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 0.8 }).fill("evenodd");
    pen.globalAlpha = 1;
    pen.stroke();
  }

  drawBox(pen, { member: { points, half }, colour }, project) {
    const corner = (end, [u, v]) =>
      project(...[0, 1, 2].map((k) => points[3 * end + k] + u * half[k] + v * half[3 + k]));
    const [a, b] = [0, 1].map((end) => [[1, 1], [-1, 1], [-1, -1], [1, -1]].map((at) => corner(end, at)));
    const faces = [0, 1, 2, 3].map((i) => [a[i], a[(i + 1) % 4], b[(i + 1) % 4], b[i]]);
    for (const face of [...faces, b, [...a].reverse()]) {
      const [u, v] = [1, 3].map((i) => face[i].map((c, k) => c - face[0][k]));
      const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      if (normal[2] >= 0) continue;
      const light = (normal[1] * 0.8 + normal[0] * 0.35 - normal[2] * 0.5) / Math.hypot(...normal);
      pen.beginPath();
      this.trace(pen, face);
      Object.assign(pen, { fillStyle: colour }).fill();
      Object.assign(pen, { fillStyle: `rgba(20,28,40,${0.3 * (1 - Math.max(light, 0))})` }).fill();
    }
  }

  drawSigns(pen, project) {
    const signed = this.shown.filter((item) => item.sign);
    Object.assign(pen, { font: "bold 13px sans-serif", textAlign: "center", textBaseline: "middle" });
    for (const { sign, middle: [x, y] } of signed.length > Viewer.MOST_SIGNS ? [] : signed) {
      Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3 }).strokeText(sign, x, y);
      Object.assign(pen, { fillStyle: "#1c2430" }).fillText(sign, x, y);
    }
    const origin = project(0, 0, 0), base = [34, this.canvas.clientHeight - 34];
    Object.assign(pen, { font: "11px sans-serif", fillStyle: "#5d6878" });
    [..."XYZ"].forEach((name, k) => {
      const tip = project(...[0, 1, 2].map((i) => (i === k) / this.scale));
      const along = (length) => base.map((c, i) => c + (tip[i] - origin[i]) * length);
      if (Math.hypot(tip[0] - origin[0], tip[1] - origin[1]) < 0.1) return;
      this.stroke(pen, [base, along(18)], "#5d6878", 1);
      pen.fillText(name, ...along(26));
    });
  }

  /** The member under the pointer: a frame if one is near, since faces are seen through. */
  at(x, y) {
    let best = null, bestScore = Infinity;
    for (const item of this.shown) {
      let distance = Infinity, inside = false;
      item.flat.forEach((a, i) => {
        const b = item.flat[(i + 1) % item.flat.length], dx = b[0] - a[0], dy = b[1] - a[1];
        const t = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1)));
        distance = Math.min(distance, Math.hypot(a[0] + t * dx - x, a[1] + t * dy - y));
        if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * dx) / dy) inside = !inside;
      });
      const onSign = item.sign && Math.hypot(item.middle[0] - x, item.middle[1] - y) < 5;
      const near = item.member.half ? distance < 5 && Math.max(distance, 2) : (inside || distance < 5) && 6;
      const score = onSign ? 1 : near && near + (item.member.kind === "slab");
      if (score && score <= bestScore) [best, bestScore] = [item, score];
    }
    return best;
  }

  listen() {
    const { canvas, tip } = this;
    let travel = null, waiting = false;
    const redraw = () => {
      if (!waiting) requestAnimationFrame(() => { waiting = false; this.draw(); });
      waiting = true;
    };
    canvas.onpointerdown = (event) => { travel = 0; canvas.setPointerCapture(event.pointerId); };
    canvas.onpointerup = (event) => {
      const item = travel !== null && travel < 4 && this.at(event.offsetX, event.offsetY);
      travel = null;
      if (item) this.picked(item.index);
    };
    canvas.onpointerleave = () => { tip.hidden = true; };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onpointermove = ({ offsetX: x, offsetY: y, movementX: dx, movementY: dy, shiftKey, buttons }) => {
      const item = travel === null && this.at(x, y);
      Object.assign(tip, { hidden: !item, textContent: item ? item.tip : "" });
      Object.assign(tip.style, { left: `${Math.min(x + 14, canvas.clientWidth - tip.offsetWidth)}px`, top: `${y + 14}px` });
      if (travel === null) return;
      travel += Math.hypot(dx, dy);
      if (shiftKey || buttons > 1) this.pan = [this.pan[0] + dx, this.pan[1] + dy];
      else {
        this.yaw += dx * 0.008;
        this.pitch = Math.max(-0.3, Math.min(Math.PI / 2, this.pitch + dy * 0.008));
      }
      redraw();
    };
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const factor = Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) * 0.005);
      const about = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
      this.scale *= factor;
      this.pan = this.pan.map((c, k) => about[k] + (c - about[k]) * factor);
      redraw();
    }, { passive: false });
    new ResizeObserver(() => this.refresh(true)).observe(canvas);
  }
}

/** The controls that every view has: the storey, the direction of view, and the slabs. */
function viewControls({ words, storeys }, viewer, changed) {
  const levels = [["", words.all], ...storeys.map((name) => [name, name]).reverse()];
  const views = Object.keys(Viewer.VIEWS).map((name) => [name, words[name]]);
  return [
    choice("storey", words.storey, levels, () => changed(true)),
    choice("view", words.view, views, () => viewer.turnTo(chosen("view"))),
    make("label", {}, make("input", { id: "slabs", type: "checkbox", onchange: () => changed(false) }), words.slabs),
  ];
}

function inView(member) {
  const storey = chosen("storey");
  return (!storey || member.storey === storey) && (member.kind !== "slab" || document.getElementById("slabs").checked);
}

function memberName({ kinds }, { storey, kind, mark, id }) {
  return `${storey} ${kinds[kind] ?? kind} ${mark && !id.startsWith(mark) ? `${mark} (${id})` : id}`;
}

function fillLegend(legend, entries) {
  legend.replaceChildren(...entries.map(([colour, text]) => {
    const sample = make("i");
    sample.style.background = colour;
    return make("span", {}, sample, text);
  }));
}

function openSheet(closeWord, closed, ...children) {
  document.getElementById("sheet")?.remove();
  const close = () => { document.getElementById("sheet")?.remove(); closed(); };
  document.onkeydown = (event) => event.key === "Escape" && close();
  document.body.append(make("aside", { id: "sheet" }, make("button", { onclick: close }, closeWord), ...children));
}

const cell = (text, className = "") => make("td", { className }, text);

function factTable(pairs) {
  const rows = pairs.filter((pair) => pair[1]).map(([name, text, tone]) => make("tr", {}, cell(name, "label"), cell(text, tone)));
  return make("table", {}, make("tbody", {}, ...rows));
}
