// Maps of a field: its mean, spread and increment, with the stations, at a level and a time to choose.

const LAND = [217, 214, 207, 255];

function showAnalysis(results, page) {
  page.append(...runHeader(results));
  page.append(element("div", "notice findings", ...results.findings.map((text) => element("p", "", text))));
  showFields(page, results);
}

/** The same longitude, within half a turn of another. */
function nearLongitude(value, other) {
  return value == null || other == null ? value : value - 360 * Math.round((value - other) / 360);
}

/** The corners of each point's cell: halfway to its neighbours, and as far again beyond an edge. */
function cellsOf({ about, x, y, columns }) {
  const rows = x.length / columns;
  const xs = [...x];
  for (let i = 1; about.sphere === "true" && i < xs.length; i++) {
    xs[i] = nearLongitude(xs[i], xs[i % columns ? i - 1 : i - columns]);
  }
  const at = (values, row, column) => {
    if (row < 0 || row >= rows) return 2 * at(values, row < 0 ? 0 : row - 1, column) - at(values, row < 0 ? 1 : row - 2, column);
    if (column < 0) return 2 * at(values, row, 0) - at(values, row, 1);
    if (column >= columns) return 2 * at(values, row, column - 1) - at(values, row, column - 2);
    return values[row * columns + column] ?? NaN;
  };
  const corner = (row, column) => [xs, y].map((values) =>
    (at(values, row - 1, column - 1) + at(values, row - 1, column) + at(values, row, column - 1) + at(values, row, column)) / 4);
  return xs.map((centre, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    return { centre: [centre, y[i]], corners: [[0, 0], [0, 1], [1, 1], [1, 0]].map(([up, on]) => corner(row + up, column + on)) };
  });
}

function cssColour(colour) {
  return `rgb(${colour.slice(0, 3).map(Math.round)})`;
}

/** A grid's cells, the points that its map must hold, and what paints it given each cell's colour. */
function gridOf(field) {
  const cells = cellsOf(field);
  const paint = (pen, view, colourOf) => cells.forEach(({ corners }, i) => {
    const outline = corners.map((corner) => view.at(...corner));
    pen.area(outline, cssColour(colourOf(i)));
    // Without an outline, the white page shows between the cells.
    pen.line([...outline, outline[0]], cssColour(colourOf(i)), 0.7);
  });
  return { cells, outline: cells.flatMap(({ corners }) => corners), paint };
}

/** The stations whose level is nearest to the one shown, or that have none. */
function stationsAt(field, frame, level, xRange) {
  const { x, y, level: levels, value, fit } = frame.stations;
  const gap = (own, k) => Math.abs(own - field.levels[k]);
  const belongs = (own) => own == null || field.levels.every((_, k) => !(gap(own, k) < gap(own, level)));
  const turn = (own) => (field.about.sphere === "true" ? nearLongitude(own, (xRange[0] + xRange[1]) / 2) : own);
  return x.map((_, i) => ({ centre: [turn(x[i]), y[i]], value: value[i], fit: fit[i] }))
    .filter(({ centre }, i) => centre[0] != null && belongs(levels[i]));
}

function nearestOf(items, [x, y], [width, height]) {
  const distance = ({ centre }) => Math.hypot((centre[0] - x) / width, (centre[1] - y) / height);
  const index = items.reduce((best, item, i) => (distance(item) < distance(items[best]) ? i : best), 0);
  return { index, distance: items.length ? distance(items[index]) : Infinity };
}

function fieldFigure(field, { cells, outline, paint }, frame, level, { key, title, palette }) {
  const plane = (one) => one[key].slice(level * cells.length, (level + 1) * cells.length);
  const values = plane(frame);
  // The mean keeps its colours over time. The first spread and increment would wash out the later ones.
  const own = middleRange(key === "mean" ? field.frames.flatMap(plane) : values);
  const reach = Math.max(...own.map(Math.abs));
  const range = palette === DIVERGING ? [-reach, reach] : own;
  const colour = colourScale(palette, range);
  const ranges = [0, 1].map((axis) => padded(extent(outline.map((point) => point[axis]).filter(Number.isFinite)), {}, 0));
  const spans = ranges.map(([low, high]) => high - low);
  const stations = stationsAt(field, frame, level, ranges[0]);
  const size = stations.length > 300 ? 1.3 : 3.4;
  const background = (pen, view) => {
    paint(pen, view, (i) => (values[i] == null ? LAND : colour(values[i])));
    for (const { centre, value } of stations) {
      pen.marker("circle", view.at(...centre), size + 0.8, COLOURS.black, 1);
      pen.marker("circle", view.at(...centre), size, key === "mean" && value != null ? cssColour(colour(value)) : "#fff", 1);
    }
  };
  const xs = Array.from({ length: 501 }, (_, i) => Number((ranges[0][0] + (i * spans[0]) / 500).toPrecision(6)));
  const hover = (row, y) => {
    const near = nearestOf(stations, [xs[row], y], spans);
    const station = near.distance < 0.02 && stations[near.index];
    return [
      [field.about.y, formatNumber(y)],
      [title, formatNumber(values[nearestOf(cells, [xs[row], y], spans).index]) || "masked"],
      ...(station ? [["Reading", formatNumber(station.value)], ["Fit", formatNumber(station.fit)]] : []),
    ];
  };
  const label = field.about.units ? `${field.about.field} (${field.about.units})` : field.about.field;
  return {
    title: `${title} of ${field.about.field}`, xs, layers: [], background, hover, boxZoom: true,
    x: { label: field.about.x, range: ranges[0] }, y: { label: field.about.y, range: ranges[1] },
    height: 60 + Math.round(Math.min(340, Math.max(170, (340 * spans[1]) / spans[0]))),
    margin: colourBarWidth(range),
    foreground: (pen, view) => paintColourBar(pen, view, colour, range, label),
  };
}

function showFields(page, { fields = [], texts, groups }) {
  if (!fields.length) return;
  const kinds = [
    { key: "mean", title: "Mean", palette: SEQUENTIAL },
    { key: "sd", title: "Spread", palette: SEQUENTIAL },
    ...(texts.kind === "fit" ? [] : [{ key: "increment", title: "Increment", palette: DIVERGING }]),
  ];
  const parent = section(page, groups ? "Maps of the first group" : "Maps",
    "The spread is the members' standard deviation, and the increment is how far the analysis moved their mean. "
    + "Circles are stations, which on the mean have the colour of their reading. Large grids are thinned, and grey is masked.");
  const [pickers, grid, remark] = [element("div", "pickers"), element("div", "pairs"), element("p", "remark")];
  parent.append(pickers, grid, remark);

  const showField = (index) => {
    const field = fields[index];
    const shape = field.columns === field.x.length ? meshOf(field) : gridOf(field);
    const chosen = { level: 0, time: field.frames.length - 1 };
    const describe = (kind) => fieldFigure(field, shape, field.frames[chosen.time], chosen.level, kind);
    grid.replaceChildren();
    const zoom = new Zoom();
    const figures = kinds.map((kind) => new Figure(grid, describe(kind), zoom));
    const note = () => {
      const { stations, stationCount } = field.frames[chosen.time];
      remark.textContent = stations.x.length < stationCount ? `The page holds ${stations.x.length} of ${counted(stationCount, "reading")}.` : "";
    };
    const choice = (key, label, names) => names.length > 1 && picker(label, names, chosen[key], (value) => {
      chosen[key] = value;
      figures.forEach((figure, i) => figure.show(describe(kinds[i])));
      note();
    });
    pickers.replaceChildren(...[
      fields.length > 1 && picker("Field", fields.map(({ about }) => about.field), index, showField),
      choice("level", field.about.level ?? "Level", field.levels.map((level) => formatNumber(level, 6))),
      choice("time", texts.time_label ?? "Time", field.frames.map(({ time }) => time)),
    ].filter(Boolean));
    note();
  };
  showField(0);
}
