// Maps of a field: its prior, analysis, increment and spread, and the stations' residuals, at a level and a time to choose.

const LAND = [217, 214, 207, 255];

function showAnalysis(results, page) {
  page.append(...runHeader(results));
  showFindings(page, results);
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
  const { x, y, level: levels, value, predicted, fit } = frame.stations;
  const gap = (own, k) => Math.abs(own - field.levels[k]);
  const belongs = (own) => own == null || field.levels.every((_, k) => !(gap(own, k) < gap(own, level)));
  const turn = (own) => (field.about.sphere === "true" ? nearLongitude(own, (xRange[0] + xRange[1]) / 2) : own);
  return x.map((_, i) => ({ centre: [turn(x[i]), y[i]], value: value[i], predicted: predicted[i], fit: fit[i] }))
    .filter(({ centre }, i) => centre[0] != null && belongs(levels[i]));
}

function nearestOf(items, [x, y], [width, height]) {
  const distance = ({ centre }) => Math.hypot((centre[0] - x) / width, (centre[1] - y) / height);
  const index = items.reduce((best, item, i) => (distance(item) < distance(items[best]) ? i : best), 0);
  return { index, distance: items.length ? distance(items[index]) : Infinity };
}

/** The range of colours of a kind of map. Those of the means hold over time, but a first increment would wash out the later ones. */
function colourRange(field, frame, plane, { key, palette }, stations) {
  const values = key === "mean" || key === "prior" ? field.frames.flatMap((one) => plane(one, "mean"))
    : key ? plane(frame, key) : stations.flatMap(({ value, predicted, fit }) => (value == null ? [] : [value - predicted, value - fit]));
  const own = middleRange(values);
  const reach = Math.max(...own.map(Math.abs));
  return palette === DIVERGING ? [-reach, reach] : own;
}

/** A kind of map has the `key` of what its cells show, if anything, and `station` gives a station's value. */
function fieldFigure(field, { cells, outline, paint }, frame, level, kind) {
  const { key, title, palette, station: stationValue } = kind;
  const plane = (one, name) => one[name].slice(level * cells.length, (level + 1) * cells.length);
  const values = plane(frame, key ?? "mean");
  const ranges = [0, 1].map((axis) => padded(extent(outline.map((point) => point[axis]).filter(Number.isFinite)), {}, 0));
  const spans = ranges.map(([low, high]) => high - low);
  const stations = stationsAt(field, frame, level, ranges[0]);
  const range = colourRange(field, frame, plane, kind, stations);
  const colour = colourScale(palette, range);
  const size = (stations.length > 300 ? 1.3 : 3.4) * (key ? 1 : 1.5);
  const background = (pen, view) => {
    paint(pen, view, (i) => (values[i] == null ? LAND : key ? colour(values[i]) : [255, 255, 255]));
    for (const one of stations) {
      const value = one.value == null ? null : stationValue?.(one);
      pen.marker("circle", view.at(...one.centre), size + 0.7, COLOURS.black, 1);
      pen.marker("circle", view.at(...one.centre), size, value == null ? "#fff" : cssColour(colour(value)), 1);
    }
  };
  const xs = Array.from({ length: 501 }, (_, i) => Number((ranges[0][0] + (i * spans[0]) / 500).toPrecision(6)));
  const hover = (row, y) => {
    const near = nearestOf(stations, [xs[row], y], spans);
    const station = near.distance < 0.02 && stations[near.index];
    return [
      [field.about.y, formatNumber(y)],
      [key ? title : "Mean", formatNumber(values[nearestOf(cells, [xs[row], y], spans).index]) || "masked"],
      ...(station ? [["Reading", formatNumber(station.value)], ["Prior", formatNumber(station.predicted)], ["Analysis", formatNumber(station.fit)]] : []),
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

/** The readings of one time against the prior and the analysis, on all levels. */
function stationFigures({ about }, { stations: { value, predicted, fit } }) {
  const rows = value.map((_, i) => i).filter((i) => value[i] != null && predicted[i] != null && fit[i] != null);
  const layers = (y) => [["Prior", predicted, COLOURS.orange], ["Analysis", fit, COLOURS.blue]].map(([label, model, colour]) => {
    const rms = Math.sqrt(rows.reduce((sum, i) => sum + (value[i] - model[i]) ** 2, 0) / rows.length);
    return scatterLayer(rows.map((i) => ({ x: model[i], y: y(value[i], model[i]) })), { label: `${label}, RMS residual ${formatNumber(rms, 3)}`, colour });
  });
  return rows.length ? [
    equalityFigure(`${about.field}, observed against predicted`, "predicted", "observed", layers((reading) => reading)),
    {
      title: `${about.field}, residuals against prediction`, height: 250, scatter: true, x: { label: "predicted" },
      y: { label: "observed less predicted" }, layers: [...layers((reading, model) => reading - model), guide(0)],
    },
  ] : [];
}

function showFields(page, { fields = [], texts, groups }) {
  if (!fields.length) return;
  const reading = ({ value }) => value;
  const hasStations = fields.some(({ frames }) => frames.some(({ stations }) => stations.x.length));
  // A fit has no analysis, and so nothing before one.
  const analysed = texts.kind !== "fit";
  const kinds = [
    analysed && { key: "prior", title: "Prior mean", palette: SEQUENTIAL, station: reading },
    { key: "mean", title: "Mean", palette: SEQUENTIAL, station: reading },
    analysed && hasStations && { title: "Prior residuals", palette: DIVERGING, station: ({ value, predicted }) => value - predicted },
    hasStations && { title: "Residuals", palette: DIVERGING, station: ({ value, fit }) => value - fit },
    analysed && { key: "increment", title: "Increment", palette: DIVERGING },
    { key: "sd", title: "Spread", palette: SEQUENTIAL },
  ].filter(Boolean);
  for (const frame of fields.flatMap(({ frames }) => frames)) {
    frame.prior = frame.mean.map((mean, i) => (mean == null ? null : mean - frame.increment[i]));
  }
  const parent = section(page, groups ? "Maps of the first group" : "Maps", sentences(
    analysed && "The prior mean is that before the analysis, and the increment is how far the analysis moved it.",
    "The spread is the members' standard deviation.",
    hasStations && "Circles are stations, which on a mean have the colour of their reading. A residual is a reading less the mean at its station.",
    "Large grids are thinned, and grey is masked.",
  ));
  const [pickers, grid, remark] = [element("div", "pickers"), element("div"), element("p", "remark")];
  parent.append(pickers, grid, remark);

  const showField = (index) => {
    const field = fields[index];
    const shape = field.columns === field.x.length ? meshOf(field) : gridOf(field);
    const chosen = { level: 0, time: field.frames.length - 1 };
    const zoom = new Zoom();
    const draw = () => {
      const frame = field.frames[chosen.time];
      grid.replaceChildren();
      showGrid(grid, kinds.map((kind) => fieldFigure(field, shape, frame, chosen.level, kind)), 2, zoom);
      showGrid(grid, analysed ? stationFigures(field, frame) : [], 2);
      const { stations, stationCount } = frame;
      remark.textContent = stations.x.length < stationCount ? `The page holds ${stations.x.length} of ${counted(stationCount, "reading")}.` : "";
    };
    const choice = (key, label, names) => names.length > 1 && picker(label, names, chosen[key], (value) => {
      chosen[key] = value;
      draw();
    });
    pickers.replaceChildren(...[
      fields.length > 1 && picker("Field", fields.map(({ about }) => about.field), index, showField),
      choice("level", field.about.level ?? "Level", field.levels.map((level) => formatNumber(level, 6))),
      choice("time", texts.time_label ?? "Time", field.frames.map(({ time }) => time)),
    ].filter(Boolean));
    draw();
  };
  showField(0);
}
