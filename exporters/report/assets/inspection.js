// The analysis model over the source's solids.
pageData().then((data) => {
  const { words, members, states, looks, solidLooks, solids } = data;
  const viewer = new Viewer(members, (index) => {
    const [name, colour, sign] = looks[states[index]];
    return inView(members[index]) && { colour, sign, tip: `${memberName(data, members[index])}\n${name}` };
  }, (index) => {
    viewer.selected = index;
    viewer.draw();
    openSheet(words.close, () => { viewer.selected = -1; viewer.draw(); },
      make("h3", {}, memberName(data, members[index])), make("p", {}, looks[states[index]][0]),
      factTable(data.details[index]));
  });
  viewer.wire = solids.length > 0;

  const present = Object.keys(solidLooks).filter((state) => solids.some((solid) => solid[1] === state));

  function update(fit) {
    viewer.outlines = solids
      .filter(([storey, state]) => ["", storey].includes(chosen("storey")) && document.getElementById(state).checked)
      .map(([, state, edges]) => ({ edges, colour: solidLooks[state][1], width: state === "lost" ? 1.6 : 0.7 }));
    viewer.refresh(fit);
  }

  const toggles = present.map((id) => make("label", {},
    make("input", { id, type: "checkbox", checked: true, onchange: () => update(false) }), solidLooks[id][0]));
  const legend = make("div", { className: "legend" });
  fillLegend(legend, [...Object.values(looks), ...present.map((state) => solidLooks[state])].map(([name, colour]) => [colour, name]));
  document.getElementById("explorer").append(
    make("div", { className: "controls" }, ...viewControls(data, viewer, update), ...toggles),
    viewer.stage, legend, make("p", { className: "note" }, words.hint));
  update(true);
  window.viewer = viewer;
});
