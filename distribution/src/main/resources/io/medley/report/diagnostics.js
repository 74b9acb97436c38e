// Figures that tell whether a run's filter was healthy and calibrated.

/** Fewer values than this make a histogram of noise. */
const MIN_IN_HISTOGRAM = 50;

function isConstant({ curves }) {
  return curves.every(({ values }) => isSame(...extent(values)));
}

/** Gives the values of the charts that are too dull to draw. */
function constantRemark(charts, title = (name) => name) {
  const curves = charts.filter(isConstant).flatMap((chart) => chart.curves);
  const values = curves.map(({ name, values }) => `${title(name)} = ${formatNumber(extent(values)[0])}`);
  return values.length ? `Constant throughout, and not drawn: ${values.join(", ")}.` : "";
}

/** What the columns of diagnostics.csv mean. */
const MEANINGS = new Map(Object.entries({
  error: "The spread is the error that the filter expects, so the two should be equally high.",
  innovations: "How far the readings lay from their predictions, in predicted standard deviations.",
  effective_size: "How many equally weighted members the ensemble was worth. It should stay well above 1.",
  log_likelihood: "How probable each time's readings were. A dip is a surprise.",
  leader: "Whose estimates the run reports: 0 for the filter that auto began with, and 1 or more for a rival that has predicted better.",
  second_in_use: "Which of the two filters made each analysis: 0 for the first, 1 for the second.",
  bandwidth: "The width of the kernel around each member.",
  inflation: "The factor by which the spread was widened.",
  relaxation: "How much of the spread from before each analysis was given back.",
  radius: "How far a reading acts.",
  vertical_radius: "How far a reading acts across levels.",
  left_out_gain: "How much better the analysis predicted readings that were left out of it. It should be above 0.",
  widened: "The share of the variables whose spread had become too small, and was widened.",
  iterations: "How many iterations each analysis took.",
  lag: "How many cycles back each analysis reached.",
}));

function showDiagnostics(page, run, time, { numbers, totals }) {
  const charts = time.of("diagnostic");
  const hasError = (chart) => chart.name === "error" && curveOf(chart, "rmse");
  // The spread of a single variable is the width of its band.
  const repeatsBand = (chart) => chart.name === "error" && totals.variable === 1 && !hasError(chart);
  const telling = charts.filter((chart) => !isConstant(chart) && !repeatsBand(chart));
  const figure = (chart) => time.frame(chart, {
    spinup: numbers.spinup_end, ...diagnosticFigure(chart, numbers),
    caption: chart.name === "error" && !hasError(chart) ? "The error that the filter expects." : MEANINGS.get(chart.name),
  });
  const histograms = [rankFigure(run.rank_histogram ?? []), innovationFigure(run.innovation_histogram ?? [])].filter(Boolean);
  const isMain = (chart) => hasError(chart) || (chart.name === "innovations" && !run.residuals.length);
  const [main, inner] = [telling.filter(isMain), telling.filter((chart) => !isMain(chart))];
  if (main.length || histograms.length) {
    const parent = section(page, "Calibration");
    showGrid(parent, main.map(figure), 1, time.zoom);
    showGrid(parent, histograms, 2);
  }
  if (!inner.length) return;
  // A Kalman filter never weights its members.
  const unweighted = ({ name, curves }) => name === "effective_size" && isSame(extent(curves[0].values)[0], numbers.members);
  showFolded(page, "The filter's diagnostics", (fold) => {
    fold.append(element("p", "remark", constantRemark(charts.filter((chart) => !unweighted(chart)), (name) => name.replaceAll("_", " "))));
    showGrid(fold, inner.map(figure), 2, time.zoom);
  });
}

function diagnosticFigure(chart, { members }) {
  const line = chart.times.length > 500 ? 0.8 : 1.5;
  const curves = (...list) =>
    list.map(([role, label, colour]) => ({ label, colour, line, values: curveOf(chart, role) })).filter(({ values }) => values);
  const [min, max] = extent(chart.curves.flatMap(({ values }) => values));
  const alone = curves(["value", undefined, COLOURS.blue]);
  if (chart.name === "error" && !alone.length) {
    const title = curveOf(chart, "rmse") ? "Error and spread" : "Spread";
    const layers = curves(["rmse", "RMSE", COLOURS.vermilion], ["spread", "Spread", COLOURS.blue]);
    return { title, y: { label: "RMS over the variables", zero: true, log: min > 0 && max > 100 * min }, layers };
  }
  if (chart.name === "innovations" && !alone.length) {
    const [rms, mean] = [curveOf(chart, "innovation_rms"), curveOf(chart, "innovation_mean")];
    const oneAtATime = mean && rms?.every((value, i) => value === Math.abs(mean[i]));
    const layers = oneAtATime
      ? [...curves(["innovation_mean", "Innovation", COLOURS.blue]), guide(0)]
      : [
        ...curves(["innovation_rms", "RMS", COLOURS.vermilion], ["innovation_mean", "Mean", COLOURS.blue]),
        guide(1, "Ideal: 1 and 0"), guide(0),
      ];
    return { title: "Normalised innovations", y: { label: "standard deviations" }, layers };
  }
  if (chart.name === "effective_size") {
    const all = members ? [guide(members)] : [];
    return { title: "Effective sample size", y: { label: "members", zero: true }, layers: [...alone, ...all] };
  }
  if (chart.name === "log_likelihood") {
    return { title: "Log-likelihood of each analysis", y: { label: "log-likelihood" }, layers: alone };
  }
  const label = chart.name.replaceAll("_", " ");
  return { title: `Filter: ${label}`, y: { label, log: min > 0 && max > 100 * min }, layers: alone };
}

/** Bars of each count's share, divided by the width of a bin. */
function histogram(counts, from, to) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const width = (to - from) / counts.length;
  return total >= Math.max(MIN_IN_HISTOGRAM, 2 * counts.length) && {
    xs: counts.map((_, bin) => from + (bin + 0.5) * width),
    bars: { label: "This run", colour: COLOURS.blue, bars: width, values: counts.map((count) => count / total / width) },
  };
}

function rankFigure(counts) {
  const { xs, bars } = histogram(counts, 0, 1);
  return xs && {
    title: "Rank histogram", height: 230, xs,
    x: { label: "share of the members below the truth", range: [0, 1] },
    y: { label: "density", zero: true },
    layers: [bars, { label: "Calibrated", level: 1, colour: COLOURS.black, line: 1.5, dash: DASHED }],
    caption: "A U shape means too little spread, a dome too much, and a slope a bias.",
  };
}

function innovationFigure(counts) {
  // Narrow bins would be ragged with few values.
  const few = counts.length === 32 && counts.reduce((sum, count) => sum + count) < 500;
  const binned = few ? Array.from({ length: 16 }, (_, i) => counts[2 * i] + counts[2 * i + 1]) : counts;
  const { xs, bars } = histogram(binned, -4, 4);
  const normal = (x) => Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
  return xs && {
    title: "Innovation histogram", height: 230, xs,
    x: { label: "normalised innovation", range: [-4, 4] },
    y: { label: "density", zero: true },
    layers: [bars, { label: "Standard normal", colour: COLOURS.black, line: 1.5, dash: DASHED, values: xs.map(normal) }],
    caption: "The end bins take all that lies beyond them.",
  };
}
