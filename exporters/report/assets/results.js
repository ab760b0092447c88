// The checks on the model and in a table, and the sheet of the one that is picked.
pageData().then((data) => {
  const { words, checks, texts, members, statuses } = data;
  const [PASS, OPEN, FAIL] = [1, 2, 3], PAGE = 15;
  const every = checks.status.map((_, i) => i);
  const ratioOf = (i) => (checks.ratio[i] === null ? -1 : Number(checks.ratio[i]));
  const worse = (i, j) => checks.status[j] - checks.status[i] || compare(ratioOf(j), ratioOf(i));
  const text = (name, i) => texts[checks[name][i]];
  const subject = (i) => checks.member[i] < 0
    ? `${text("subject", i)} ${words[text("direction", i)] ?? ""}`.trim() : memberName(data, members[checks.member[i]]);

  function ratioText(i) {
    const ratio = ratioOf(i);
    let digits = 2;
    while (digits < 7 && ratio > 1 && ratio < 1 + 10 ** -digits) digits++;
    return checks.ratio[i] === null ? "" : ratio === Infinity ? "∞" : ratio.toFixed(digits);
  }

  function amount(name, i) {
    if (checks[name][i] === null) return "";
    const value = Number(checks[name][i]);
    const style = Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 };
    return `${value.toLocaleString("en", style)} ${text("unit", i)}`.trim();
  }

  const NONE = ["#c9cfd8", words.noCheck], UNCHECKED = ["#8e7cc3", statuses[OPEN][0]];
  const BY_RATIO = [["#8fbfe0", "○ ≤ 0.5"], ["#3f8fc5", "○ 0.5 – 0.8"], ["#f2c14e", "○ 0.8 – 1.0"],
    ["#ee6a3c", "× 1.0 – 1.5"], ["#b3122a", "× > 1.5"]];
  const BY_LEVEL = { IO: ["#8fbfe0", data.levels.IO], LS: ["#3f8fc5", data.levels.LS],
    CP: ["#f2c14e", data.levels.CP], none: ["#b3122a", data.levels.none],
    meets: ["#5aa88a", words.meets], misses: ["#ee6a3c", words.misses] };

  function classOf(i) {
    if (i === undefined || checks.status[i] < PASS) return NONE;
    if (checks.status[i] === OPEN) return UNCHECKED;
    const failed = checks.status[i] === FAIL, ratio = ratioOf(i);
    if (chosen("colour") === "level") return BY_LEVEL[checks.level[i] || (failed ? "misses" : "meets")];
    return BY_RATIO[failed ? 3 + (ratio > 1.5 || ratio < 0) : (ratio > 0.5) + (ratio > 0.8)];
  }

  let current = [], worst = new Map(), limit = PAGE, order = worse;
  const viewer = new Viewer(members, (index) => {
    const i = worst.get(index), status = checks.status[i];
    const found = i === undefined ? "" : `\n${text("title", i)} ${ratioText(i)} ${statuses[status][0]}`;
    return inView(members[index]) && {
      colour: classOf(i)[0], sign: { [FAIL]: "×", [OPEN]: "△" }[status], tip: memberName(data, members[index]) + found,
    };
  }, (index) => showSheet(worst.get(index), index));

  const COLUMNS = [
    [words.number, (i) => i + 1, "r"], [words.subject, subject], [words.check, (i) => text("title", i)],
    [words.objective, (i) => data.objectives[checks.objective[i]]],
    [words.demand, (i) => amount("demand", i), "r", (i) => Number(checks.demand[i])],
    [words.capacity, (i) => amount("capacity", i), "r", (i) => Number(checks.capacity[i])],
    [words.ratio, ratioText, "r", ratioOf],
    [words.result, (i) => statuses[checks.status[i]][0], null, (i) => checks.status[i]],
  ];

  function row(i, columns, open) {
    const cells = columns.map(([, show, side]) => cell(show(i), side === null ? statuses[checks.status[i]][1] : side));
    const onclick = () => showSheet(i, checks.member[i]), onkeydown = (event) => event.key === "Enter" && onclick();
    return make("tr", { onclick, onkeydown, tabIndex: 0, className: i === open ? "chosen" : "" }, ...cells);
  }

  function showSheet(i, index) {
    viewer.selected = index;
    viewer.draw();
    const parts = [make("h3", {}, index < 0 ? subject(i) : memberName(data, members[index]))];
    if (i === undefined) parts.push(make("p", {}, words.noCheck));
    else {
      const others = index < 0 ? [] : current.filter((j) => checks.member[j] === index).sort(worse);
      const columns = COLUMNS.filter((_, k) => [2, 3, 6, 7].includes(k));
      const list = make("table", { className: "picks" }, make("tbody", {}, ...others.map((j) => row(j, columns, i))));
      if (others.length > 1) parts.push(make("div", { className: "scroll" }, list));
      parts.push(make("h4", {}, `${text("title", i)} (${words.number} ${i + 1})`), factTable([
        [words.procedure, `${data.procedures[checks.procedure[i]]}, ${data.objectives[checks.objective[i]]}`],
        ...["clause", "direction", "combination", "mode"].map((name) => [words[name], text(name, i)]),
        [words.level, data.levels[checks.level[i]]], [words.demand, amount("demand", i)],
        [words.capacity, amount("capacity", i)], [words.ratio, ratioText(i)],
        [words.result, ...statuses[checks.status[i]]],
      ]), ...steps(i));
    }
    openSheet(words.close, () => { viewer.selected = -1; viewer.draw(); }, ...parts);
  }

  function steps(i) {
    const warning = (words) => make("p", { className: "warning" }, words);
    const lines = data.sheets[i]?.map((k) => data.lines[k]);
    const parts = text("missing", i) ? [warning(text("missing", i))] : [];
    if (!lines) return parts.length ? parts : [warning(words.noSheet)];
    const rows = lines.map(([symbol, formula, value, origin, note, doubtful]) => make("tr", {},
      cell(symbol), cell(formula), cell(value, "r"), cell(origin, doubtful ? "open" : "muted"), cell(note)));
    const head = make("tr", {}, ...data.stepHeader.map((name, k) => make("th", { className: k === 2 ? "r" : "" }, name)));
    const widths = [12, 33, 15, 12, 28].map((share) => make("col", { width: `${share}%` }));
    if (rows.length) parts.push(make("table", { className: "fixed steps" }, ...widths, make("thead", {}, head), make("tbody", {}, ...rows)));
    if (lines.some((line) => line[3].includes("△"))) parts.push(warning(words.unverified));
    return parts;
  }

  const body = make("tbody"), legend = make("div", { className: "legend" }), count = make("span", { className: "note" });
  const verdicts = make("p", { className: "verdicts", id: "verdicts" });
  const more = make("button", { onclick: () => { limit += 100; list(); } }, words.more);
  const headers = COLUMNS.map(([name, show, side, key = show]) => make("th", {
    className: side ?? "",
    onclick: ({ target }) => { const sign = turnArrow(target); order = (i, j) => sign * compare(key(i), key(j)); list(); },
  }, name));

  function list() {
    const status = chosen("status"), storey = chosen("storey"), word = chosen("search").trim().toLowerCase();
    const found = current.filter((i) => (!status || checks.status[i] === Number(status))
      && (!storey || (members[checks.member[i]]?.storey ?? text("storey", i)) === storey)
      && (!word || `${subject(i)} ${text("title", i)}`.toLowerCase().includes(word))).sort(order);
    body.replaceChildren(...found.slice(0, limit).map((i) => row(i, COLUMNS)));
    count.textContent = `${found.length.toLocaleString("en")} ${words.count}`;
    more.hidden = found.length <= limit;
  }

  function update(fit) {
    const procedure = Number(chosen("procedure")), objective = Number(chosen("objective"));
    current = every.filter((i) => checks.procedure[i] === procedure && (!objective || [0, objective].includes(checks.objective[i])));
    worst = new Map();
    for (const i of current) {
      const index = checks.member[i];
      if (!worst.has(index) || worse(i, worst.get(index)) < 0) worst.set(index, i);
    }
    worst.delete(-1);
    const used = new Set([...worst.values()].map(classOf));
    const classes = chosen("colour") === "level" ? Object.values(BY_LEVEL).filter((one) => used.has(one)) : BY_RATIO;
    fillLegend(legend, [...classes, UNCHECKED, NONE]);
    verdicts.replaceChildren(...data.verdicts[procedure].map(([name, result, className]) =>
      make("span", {}, `${name}: `, make("b", { className }, result))));
    limit = PAGE;
    viewer.refresh(fit);
    list();
  }

  const changed = () => update(false);
  const objectives = data.objectives.map((name, k) => [k, k ? name : words.all]);
  document.getElementById("explorer").append(
    make("div", { className: "controls" },
      choice("procedure", words.procedure, data.procedures.map((name, k) => [k, name]), changed),
      choice("objective", words.objective, objectives, changed),
      choice("colour", words.colour, [["ratio", words.byRatio], ["level", words.byLevel]], changed),
      ...viewControls(data, viewer, update)),
    verdicts, viewer.stage, legend, make("p", { className: "note" }, words.hint),
    make("div", { className: "controls" },
      choice("status", words.result, [["", words.all], ...statuses.map(([name], k) => [k, name]).reverse()], list),
      make("label", {}, words.search, make("input", { id: "search", type: "search", oninput: list })), count),
    make("div", { className: "scroll" },
      make("table", { id: "checks", className: "picks sortable" }, make("thead", {}, make("tr", {}, ...headers)), body)),
    more,
  );
  document.getElementById("procedure").value = data.first;
  update(true);
  window.viewer = viewer;
});
