// The layers of a figure over time: means with their bands, the truth and the readings.

const SENSOR_COLOURS = [COLOURS.vermilion, COLOURS.orange, COLOURS.purple, COLOURS.grey];

function curveOf(chart, role) {
  return chart?.curves.find((curve) => curve.role === role)?.values;
}

/** The value that a standard normal variable stays below with a probability. */
function normalQuantile(probability) {
  const step = 1e-4;
  let [z, mass] = [0, 0];
  for (; mass < Math.abs(probability - 0.5) && z < 7; z += step) {
    mass += (step * Math.exp(-((z + step / 2) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  }
  return Math.sign(probability - 0.5) * z;
}

/** What every band of a page spans. A quantile's name holds the decimals of its probability: q975 is 97.5%. */
function bandStyle(quantiles) {
  const edges = quantiles.map((name) => Number(`0.${name.slice(1)}`));
  const percent = (share) => `${formatNumber(100 * share, 6)}%`;
  const mass = edges[1] - edges[0];
  const name = isSame(1, edges[0] + edges[1]) ? percent(mass) : edges.map(percent).join(" to ");
  return { name, mass, reach: edges.map(normalQuantile) };
}

/** The rows of a role that have a value. A band without quantiles is a Gaussian's, and stops at the bounds. */
function bandedRows(chart, role, { reach }, { lower = -Infinity, upper = Infinity }) {
  const [values = [], sds, ...edges] = ["", "_sd", "_low", "_high"].map((suffix) => curveOf(chart, role + suffix));
  const edge = (side, i) => {
    const value = edges[side]?.[i] ?? (sds?.[i] == null ? null : values[i] + reach[side] * sds[i]);
    return value == null ? null : Math.max(lower, Math.min(upper, value));
  };
  return values.flatMap((value, i) => (value == null ? [] : [{ x: chart.times[i], value, low: edge(0, i), high: edge(1, i) }]));
}

/** The rows in which a curve has just dropped to its lowest value. */
function resetsOf(fine) {
  const least = extent(fine.map(({ value }) => value))[0];
  return new Set(fine.filter((row, i) => row.x === fine[i - 1]?.x && row.value - least < 1e-3 * (fine[i - 1].value - least)));
}

/**
 * The fine rows, and the coarse ones where there are no others. A coarse row starts the interval after it if `side` is 1,
 * as an analysis does, and ends the one before it if that is -1, as a prediction does.
 */
function mergeRows(coarse, fine, side) {
  if (!fine.length) return coarse;
  const rounding = 1e-7 * (fine.at(-1).x - fine[0].x);
  const resets = resetsOf(fine);
  // A total that starts again after most readings can be compared with them only at its ends.
  if (resets.size >= Math.max(2, coarse.length / 2)) {
    const ends = ({ x }) => fine.slice(firstAbove(fine, x - rounding), firstAbove(fine, x + rounding)).filter((row) => !resets.has(row));
    return coarse.map((row) => ends(row).at(side > 0 ? -1 : 0) ?? row);
  }
  const isCovered = ({ x }, i) => {
    const [from, to] = extent([x, coarse[i + side]?.x ?? side * Infinity]);
    return fine[firstAbove(fine, from + rounding)]?.x < to - rounding;
  };
  const kept = coarse.filter((row, i) => !isCovered(row, i)).map((row) => ({ ...row, place: row.x + side * rounding }));
  return [...fine, ...kept].sort((a, b) => (a.place ?? a.x) - (b.place ?? b.x));
}

function firstAbove(rows, x) {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].x > x) high = middle;
    else low = middle + 1;
  }
  return low;
}

function bandedLayer(label, colour, rows, band) {
  const column = (key) => rows.map((row) => row[key]);
  const hasBand = rows.some(({ low, high }) => low != null && high > low && !isSame(low, high));
  return rows.length > 0 && {
    label: hasBand ? `${label}, ${band.name} band` : label, colour, line: rows.length > 600 ? 1.1 : 1.7,
    xs: column("x"), values: column("value"), band: hasBand ? { low: column("low"), high: column("high") } : undefined,
  };
}

/** Marks the first rows, whose band under a vague prior would flatten the rest of the figure. */
function vagueStart({ band }, sensors) {
  const [least, most] = extent(sensors.flatMap((curve) => curve.values));
  const wide = band?.low.map((low, i) => low != null && band.high[i] - low > 3 * (most - least)) ?? [];
  const firstWide = wide.indexOf(true);
  const settled = firstWide < 0 || firstWide > wide.length / 10 ? 0 : wide.indexOf(false, firstWide);
  return wide.map((_, i) => i < settled);
}

/** `fine` is the chart of the same value between the readings, and `forecast` the time at which that starts. */
function curveLayers(chart, fine, { band, meanLabel, forecast = Infinity }) {
  const ofRole = (role) => chart.curves.filter((curve) => curve.role === role);
  const sensors = ofRole("observed");
  const rows = (role) => bandedRows(chart, role, band, chart.facts);
  const [between, expected] = ["estimate", "predicted"].map((role) => bandedRows(fine, role, band, chart.facts));
  const past = mergeRows(rows("estimate"), between.filter(({ x }) => x <= forecast), 1);
  const ahead = mergeRows(rows("forecast"), between.filter(({ x }) => x > forecast), -1);
  // An error that each row of the table gives is unknown between the rows.
  const lacksBand = expected.length > 0 && expected.every(({ low }) => low == null);
  const predicted = bandedLayer("Predicted", COLOURS.blue, mergeRows(rows("predicted"), expected, -1), band);
  const marks = (role, label, style) => ofRole(role).map((curve, i) =>
    ({ label: sensors.length > 1 ? `${label}: ${curve.name}` : label, values: curve.values, ...style(i) }));
  const line = chart.times.length > 1500 ? 0.75 : 1.2;
  // Beside a curve, straight lines between the readings' times would pass for one too.
  const apart = past.length > 2 * chart.times.length && { line: 0, marker: "diamond", size: 2.4 };
  const smoothed = bandedLayer("Smoothed", COLOURS.green, rows("smoothed"), band);
  return [
    ...marks("observed", "Observed", (i) => ({ colour: SENSOR_COLOURS[i], marker: MARKERS[i], size: 2.8, behind: true })),
    ...marks("censored", "Limit of a reading", () => ({ colour: COLOURS.purple, marker: "nabla", size: 3 })),
    ...marks("rejected", "Rejected", () => ({ colour: COLOURS.black, marker: "cross", size: 3.5 })),
    { label: "Truth", colour: COLOURS.black, line, values: curveOf(chart, "truth"), ...apart },
    bandedLayer(meanLabel, COLOURS.blue, past, band),
    { ...smoothed, ...(apart && { ...apart, whiskers: !!smoothed.band }) },
    bandedLayer("Forecast", COLOURS.purple, ahead.length ? [...past.slice(-1), ...ahead] : [], band),
    predicted && { ...predicted, offScale: vagueStart(predicted, sensors), ...(lacksBand && { label: "Predicted", band: undefined }) },
    lacksBand && { ...bandedLayer("At a reading", COLOURS.blue, rows("predicted").filter(({ low }) => low != null), band), line: 0, whiskers: true },
    { label: "Fit", colour: COLOURS.green, line, values: curveOf(chart, "fit"), hidden: !!predicted },
  ].filter((layer) => layer.values);
}

function inputLayer(chart) {
  const [steps, label] = {
    previous: [1, "Each value holds until the next"], next: [-1, "Each value holds since the last"],
  }[chart.facts.inputs] ?? [undefined, "Interpolated linearly"];
  return { label, steps, colour: COLOURS.green, line: chart.times.length > 500 ? 0.8 : 1.5, values: curveOf(chart, "value") };
}

/** What the figures over time of a run, or of one group, have in common. */
class TimeFigures {
  constructor({ texts, band }, { charts, fine, events }) {
    const ends = [...charts, ...fine, ...(events ? [events] : [])].flatMap(({ times }) => [times[0], times.at(-1)]);
    const forecasting = charts.find((one) => curveOf(one, "forecast") && curveOf(one, "estimate"));
    Object.assign(this, { charts, fine, events, band: bandStyle(band), zoom: new Zoom() });
    this.meanLabel = texts.kind === "simulation" ? "Mean" : "Estimate";
    this.forecast = forecasting?.times[curveOf(forecasting, "estimate").findLastIndex((value) => value != null)];
    this.x = {
      label: texts.time_label ?? "time", range: padded(extent(ends), {}, 0.008),
      dated: texts.dated === "true", calendar: CALENDARS[texts.calendar],
    };
  }

  of(...sections) {
    return this.charts.filter((chart) => sections.includes(chart.section));
  }

  frame(chart, rest) {
    return { x: this.x, xs: chart.times, height: 230, forecast: this.forecast, ...rest };
  }

  figure(chart) {
    const { section, name } = chart;
    const fine = this.fine.find((one) => one.section === section && one.name === name);
    const events = this.events && section !== "parameter" ? [{ label: "Event", colour: COLOURS.orange, moments: this.events.times }] : [];
    const layers = section === "input" ? [inputLayer(chart)] : [...curveLayers(chart, fine, this), ...events];
    return this.frame(chart, {
      title: curveOf(chart, "predicted") ? `${name}, observed and predicted` : name,
      y: { label: name, mayBeLog: layers.some(({ values }) => values?.some((value) => value > 0)) }, layers,
    });
  }
}
