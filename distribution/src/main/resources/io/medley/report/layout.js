// Arranges figures in grids, behind lists and in folds.

/** Takes a zoom if the figures share one. A description that is `wide` gets a whole row. */
function showGrid(parent, descriptions, columns, zoom) {
  const grid = element("div", `grid columns-${columns}`);
  parent.append(grid);
  return descriptions.map((description) => new Figure(grid, description, zoom));
}

/** From two to four columns, so that the last row is nearly full. */
function columnsFor(count) {
  return count <= 2 ? 2 : [3, 5, 6, 9].includes(count) ? 3 : 4;
}

/** Has `fill` draw one of several things into a holder, with a list to choose another. */
function showChoice(parent, label, names, fill) {
  const holder = element("div");
  const show = (index) => {
    holder.replaceChildren();
    fill(holder, names[index], index);
  };
  parent.append(names.length > 1 ? picker(label, names, 0, show) : "", holder);
  show(0);
}

/** A fold that is filled when it first opens, since a hidden figure has no width. */
function showFolded(parent, title, fill) {
  const fold = folded(title);
  fold.firstChild.addEventListener("click", (event) => {
    event.preventDefault();
    fold.open = true;
    fill(fold);
  }, { once: true });
  parent.append(fold);
}

/** Small figures of one kind, with one legend and one switch for their axes. */
function showPanels(parent, descriptions) {
  const legend = element("div", "legend");
  const tools = element("div", "heading", legend);
  parent.append(tools);
  const columns = columnsFor(descriptions.length);
  const small = descriptions.map((one) => ({
    ...one, height: columns > 2 ? 170 : 230, panel: true, y: { ...one.y, label: "" }, layers: one.layers.filter((layer) => !layer.hidden),
  }));
  const figures = showGrid(parent, small, columns);
  const layers = groupBy(figures.flatMap((figure) => figure.legendLayers()), ({ label }) => label);
  legend.append(...[...layers].map(([label, [first]]) => legendEntry(first, () =>
    figures.forEach((figure) => figure.toggle(figure.description.layers.filter((layer) => layer.label === label))))));
  if (small.some(({ y }) => y.mayBeLog)) tools.append(switchButton("Log", (on) => figures.forEach((figure) => figure.setLog(on))));
}
