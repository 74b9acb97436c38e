// Residuals against time and prediction, their autocorrelation, and observed against predicted.

const MIN_PAIRS = 10;

function guide(level, label) {
  return { label, level, colour: COLOURS.black, line: 1, dash: level === 0 ? undefined : DASHED };
}

/** A layer of points, each with x, y and perhaps a note for the pointer. */
function scatterLayer(points, style) {
  const sorted = points.filter(({ x, y }) => x != null && y != null).sort((a, b) => a.x - b.x);
  const column = (key) => sorted.map((point) => point[key]);
  return { colour: COLOURS.blue, marker: "circle", size: 2.4, behind: true, xs: column("x"), values: column("y"), notes: column("note"), ...style };
}

/** Points about the line on which two values are equal. Both axes have the same range. */
function equalityFigure(title, across, up, layers) {
  const values = layers.flatMap((layer) => [...layer.xs, ...layer.values]);
  const [least, most] = extent(values);
  const log = least > 0 && most > 50 * least;
  const range = padded([least, most], { log }, 0.05);
  return {
    title, height: 250, scatter: true, x: { label: across, range, log }, y: { label: up, range, log },
    layers: [...layers, { colour: COLOURS.black, line: 1, xs: range, values: range }],
  };
}

/**
 * The autocorrelation about zero of several groups' scores, in which no pair spans two groups. Among independent scores
 * it has the deviation `sd`.
 */
function autocorrelation(parts) {
  const total = (term) => parts.reduce((sum, part) => sum + term(part), 0);
  const [count, squares] = [total(({ scored }) => scored), total(({ products }) => products[0])];
  return parts[0].products.map((_, lag) => {
    const pairs = total(({ scored }) => Math.max(0, scored - lag));
    return { lag, pairs, value: total(({ products }) => products[lag]) / squares, sd: Math.sqrt(pairs) / count };
  }).filter(({ lag, pairs, value }) => lag > 0 && pairs >= Math.max(MIN_PAIRS, count / 2) && Number.isFinite(value));
}

function autocorrelationFigure(name, parts, band) {
  const lags = autocorrelation(parts);
  const [low, high] = band.reach.map((reach) => lags.map(({ sd }) => reach * sd));
  return lags.length > 1 && {
    title: `${name}, autocorrelation`, height: 250, xs: lags.map(({ lag }) => lag),
    x: { label: "readings apart", range: [0.3, lags.length + 0.7], whole: true }, y: { label: "autocorrelation" },
    layers: [
      { label: `${band.name} band of chance`, colour: COLOURS.grey, values: lags.map(() => 0), band: { low, high } },
      { colour: COLOURS.blue, bars: 0.5, values: lags.map(({ value }) => value) },
      guide(0),
    ],
  };
}

/** `parts` holds one value's residuals in each group. */
function residualFigures(name, parts, x, band) {
  const rows = parts.flatMap((part) => part.times.map((time, i) =>
    ({ time, observed: part.observed[i], predicted: part.predicted[i], score: part.scores[i], note: part.group })));
  const points = (across, up) => scatterLayer(rows.map((row) => ({ x: row[across], y: row[up], note: row.note })));
  const equality = equalityFigure(`${name}, observed against predicted`, "predicted", "observed", [points("predicted", "observed")]);
  const against = (key, axis, height) => rows.some(({ score }) => score != null) && {
    title: `${name}, residuals against ${key === "time" ? "time" : "prediction"}`, height, scatter: true, wide: key === "time",
    x: axis, y: { label: "residual" },
    layers: [points(key, "score"), guide(0), guide(band.reach[0], `Should hold ${band.name}`), guide(band.reach[1])],
  };
  return [
    against("time", { ...x, range: padded(extent(rows.map(({ time }) => time)), {}, 0.01) }, 200), equality, against("predicted", { label: "predicted", log: equality.x.log }, 250),
    autocorrelationFigure(name, parts, band),
  ].filter(Boolean);
}

/** Takes the groups whose residuals are pooled, or the one run. */
function showResiduals(page, runs, x, band, remark = "") {
  const byName = groupBy(runs.flatMap((run) => run.residuals.map((part) => ({ ...part, group: run.name }))), ({ name }) => name);
  const names = [...byName.keys()].filter((name) => byName.get(name).flatMap(({ times }) => times).length > 2);
  if (!names.length) return;
  const isSample = [...byName.values()].flat().some(({ stride }) => stride > 1);
  const parent = section(page, "Residuals", sentences(
    "A residual is a reading less its prediction, in the prediction's standard deviations. They should scatter about zero with no pattern.",
    isSample && "The points are an even sample; the autocorrelation is that of all.",
    remark,
  ));
  showChoice(parent, "Show", names, (holder, name) => showGrid(holder, residualFigures(name, byName.get(name), x, band), 3));
}
