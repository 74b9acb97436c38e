// The page of one run, and the figures of a run or of one of its groups.

const MAX_FIGURES_WITHOUT_PICKER = 6;
const SENSOR_COLOURS = [COLOURS.vermilion, COLOURS.orange, COLOURS.purple, COLOURS.grey];

function showRun(results, page) {
  page.append(...runHeader(results));
  showFields(page, results);
  if (results.groups && hasOptimum(results)) showOptimum(page, results, results.numbers.repeats);
  if (results.groups) showGroups(results, page);
  else showFigures(results, results, page);
}

/** `run` holds the charts and the summary of one group, or of a run without groups. */
function showFigures(results, run, page) {
  const { texts, numbers, totals } = results;
  const { charts, map, events } = run;
  const ends = [...charts, ...(events ? [events] : [])].flatMap(({ times }) => [times[0], times.at(-1)]);
  const x = {
    label: texts.time_label ?? "time", range: padded(extent(ends), {}, 0.004),
    dated: texts.dated === "true", calendar: CALENDARS[texts.calendar],
  };
  const zoom = new Zoom();
  const band = bandStyle(results.band);
  const forecast = forecastStart(charts);
  const chartsOf = (name) => charts.filter((chart) => chart.section === name);
  const overTime = (chart, rest) => ({ x, xs: chart.times, height: 230, forecast, ...rest });
  const showSection = (name, title, noun, remark, members = chartsOf(name)) => {
    const [held, total] = [chartsOf(name).length, totals[name]];
    if (!held) return null;
    const some = held < total ? ` The page holds ${held} of ${counted(total, noun)}, evenly spaced.` : "";
    const parent = section(page, title, remark + some);
    const figures = members.map((chart) => overTime(chart, {
      title: name === "observed" && curveOf(chart, "predicted") ? `${chart.name}, predicted and observed` : chart.name,
      y: { label: chart.name },
      layers: name === "input" ? [inputLayer(chart)] : [...stateLayers(chart, band), ...eventLayers(events, name)],
    }));
    arrangeFigures(parent, figures, { noun, zoom, sampled: held < total, paired: ["parameter", "derived", "input"].includes(name) });
    return parent;
  };

  const remarks = [
    numbers.repeats > 1 && `Scores and histograms cover the ${numbers.repeats} repeats; the other figures draw the first repeat.`,
    charts.some((chart) => chart.thinned) && "Long curves are thinned: each stretch keeps its highest and lowest values.",
    results.large && "Direct readings of a large spatial run are drawn without their predictions.",
    !charts.length && "The run left no rows to draw.",
  ];
  page.append(element("p", "remark", remarks.filter(Boolean).join(" ")));

  const isFit = texts.kind === "fit";
  const isSimulation = texts.kind === "simulation";
  if (hasOptimum(run)) showOptimum(page, run, numbers.repeats);
  else if (!isSimulation) showPosterior(page, run, chartsOf("parameter"), numbers.repeats);
  showDraws(page, run);
  showProfiles(page, run);
  showSection("variable", isSimulation ? "Trajectories" : "Estimates", "variable", band.remark);
  const readings = [
    ["predicted", isFit
      ? `A prediction's band includes ${hasOptimum(run) ? "" : "the unknowns' uncertainty and "}the observation error.`
      : "A prediction is made before its reading is used, and its band includes the observation error."],
    ["fit", "The fit is the mean of H(x) after the analysis; a click in the legend shows or hides it."],
  ].filter(([role]) => chartsOf("observed").some((chart) => curveOf(chart, role)));
  showSection("observed", "Observations", "observed value", readings.map(([, remark]) => remark).join(" "));
  // A fit and a simulation have the same draws at every time.
  if (!isFit && !isSimulation) showSection("parameter", "Parameters over time", "parameter", "");
  const changing = chartsOf("derived").filter(({ name }) => !isFit || !run.posterior.some((one) => one.name === name));
  if (changing.length) showSection("derived", "Derived values", "derived value", "Each is computed member by member.", changing);
  const inputs = chartsOf("input");
  showSection("input", "Inputs", "input", constantRemark(inputs), inputs.filter((chart) => !isConstant(chart)));
  if (events) showEvents(page, events, x);
  if (map) showMaps(page, map, totals.variable, x, zoom);
  showDiagnostics(page, chartsOf("diagnostic"), results, overTime, zoom);
  showHistograms(page, run);
}

function arrangeFigures(parent, figures, { noun, zoom, sampled, paired }) {
  if (figures.length <= (sampled ? 1 : MAX_FIGURES_WITHOUT_PICKER)) {
    const grid = element("div", figures.length > 1 && paired && "pairs");
    parent.append(grid);
    const height = figures.length === 1 && !paired ? 320 : 230;
    for (const description of figures) new Figure(grid, { ...description, height }, zoom);
    return;
  }
  const tall = (index) => ({ ...figures[index], height: 300 });
  parent.append(picker(`Show ${noun}`, figures.map(({ y }) => y.label), 0, (index) => figure.show(tall(index))));
  const figure = new Figure(parent, tall(0), zoom);
}

function curveOf(chart, role) {
  return chart.curves.find((curve) => curve.role === role)?.values;
}

function lastRow(values = []) {
  return values.findLastIndex((value) => value != null);
}

/** The time of the last analysis, if a forecast follows it. */
function forecastStart(charts) {
  const chart = charts.find((one) => curveOf(one, "forecast") && curveOf(one, "estimate"));
  return chart?.times[lastRow(curveOf(chart, "estimate"))];
}

/** A quantile's name holds the decimals of its probability: q975 is 97.5%. */
function percentOf(quantile) {
  return `${formatNumber(100 * Number(`0.${quantile.slice(1)}`), 8)}%`;
}

function bandStyle(quantiles) {
  const [low, high] = quantiles.map(percentOf);
  return low
    ? { suffix: `, ${low} to ${high}`, remark: `Lines are means, and bands reach from the ${low} quantile to the ${high} quantile.` }
    : { suffix: " ± 2 sd", remark: "Bands reach two standard deviations either side of the mean, or to a bound." };
}

function bandOf(chart, role) {
  const [means, sds, low, high] = ["", "_sd", "_low", "_high"].map((suffix) => curveOf(chart, role + suffix));
  if (!means || !sds) return low && high && { low, high };
  const [lower, upper] = [Number(chart.facts.lower ?? -Infinity), Number(chart.facts.upper ?? Infinity)];
  const edge = (sign) => means.map((mean, i) =>
    (mean == null || sds[i] == null ? null : Math.max(lower, Math.min(upper, mean + 2 * sign * sds[i]))));
  return { low: edge(-1), high: edge(1) };
}

/** Marks the first rows, whose band under a vague prior would flatten the rest of the figure. */
function vagueStart(band, sensors) {
  const [least, most] = extent(sensors.flatMap((curve) => curve.values));
  const settled = band?.low.findIndex((low, i) => low != null && band.high[i] - low <= 3 * (most - least));
  return band?.low.map((_, i) => i < settled);
}

function stateLayers(chart, { suffix }) {
  const line = chart.times.length > 1500 ? 1 : 1.6;
  const banded = (role, label, colour) =>
    ({ label: label + suffix, colour, line, values: curveOf(chart, role), band: bandOf(chart, role) });
  const predicted = banded("predicted", "Predicted", COLOURS.purple);
  const sensors = chart.curves.filter((curve) => curve.role === "observed");
  const refusals = chart.curves.filter((curve) => curve.role === "rejected");
  const named = (label, curve) => (sensors.length > 1 ? `${label}: ${curve.name}` : label);
  return [
    { label: "Truth", colour: COLOURS.black, line: 0.75 * line, values: curveOf(chart, "truth") },
    banded("estimate", "Estimate", COLOURS.blue),
    banded("smoothed", "Smoothed", COLOURS.green),
    banded("forecast", "Forecast", COLOURS.purple),
    { ...predicted, offScale: vagueStart(predicted.band, sensors) },
    { label: "Fit", colour: COLOURS.blue, line: 0.75 * line, values: curveOf(chart, "fit"), hidden: !!curveOf(chart, "predicted") },
    ...sensors.map((curve, i) => ({
      label: named("Observed", curve), colour: SENSOR_COLOURS[i], marker: MARKERS[i], size: 2.4, behind: true,
      values: curve.values,
    })),
    ...refusals.map((curve) => ({
      label: named("Rejected", curve), colour: COLOURS.black, marker: "cross", size: 3.5, values: curve.values,
    })),
  ].filter((layer) => layer.values);
}

function inputLayer(chart) {
  const [steps, label] = {
    previous: [1, "Each value holds until the next"], next: [-1, "Each value holds since the last"],
  }[chart.facts.inputs] ?? [undefined, "Interpolated linearly"];
  return { label, steps, colour: COLOURS.green, line: chart.times.length > 500 ? 0.8 : 1.5, values: curveOf(chart, "value") };
}

function eventLayers(events, sectionName) {
  return events && sectionName !== "parameter" ? [{ label: "Event", colour: COLOURS.orange, moments: events.times }] : [];
}

function showEvents(page, { count, marked, tallies }, x) {
  const listed = tallies.reduce((sum, tally) => sum + tally.count, 0);
  const remarks = [
    marked < count && `The figures mark the first ${marked.toLocaleString("en")} of ${counted(count, "event")}.`,
    listed < count && `The table has the first ${tallies.length} entries of the pipeline's events.`,
    (marked < count || listed < count) && "events.csv has all.",
  ];
  const time = (value) => (x.dated ? formatDate(value, x.calendar) : formatNumber(value, 7));
  const rows = tallies.map((one) => [one.event, one.set, one.count.toLocaleString("en"), time(one.first), time(one.last)]);
  section(page, "Events", remarks.filter(Boolean).join(" "))
    .append(table(["Event", "Sets", "Times", "First", "Last"], [true, false, true, true, true], rows));
}

function showMaps(page, map, variables, x, zoom) {
  const sampled = [
    map.variables.length < variables && `${map.variables.length} of ${counted(variables, "variable")}`,
    map.stride > 1 && `one time in ${map.stride}`,
  ].filter(Boolean);
  const remark = sampled.length ? ` The maps sample ${sampled.join(" and ")}.` : "";
  const parent = section(page, "Space and time", `Colours stop short of the highest and lowest 0.1% of values.${remark}`);
  for (const figure of mapFigures(map, x)) new Figure(parent, figure, zoom);
}

/** A folder of release 1.0 has no posterior in its summary, so there the last rows of the charts stand in. */
function showPosterior(page, { posterior, numbers }, charts, repeats) {
  const last = (chart, role) => chart && curveOf(chart, role)?.[lastRow(curveOf(chart, "estimate"))];
  const pooled = posterior.length > 0 && repeats > 1;
  const parameters = posterior.length
    ? posterior
    : charts.map((chart) => ({ name: chart.name, mean: last(chart, "estimate"), sd: last(chart, "estimate_sd") }));
  if (!parameters.length) return;
  const figure = (key) => (one) => formatNumber(one[key], justifiedDigits(one[key], one.sd));
  const columns = [
    ["Parameter", ({ name }) => name], ["Mean", figure("mean")], ["Std. deviation", ({ sd }) => formatNumber(sd, 3)],
    ["5%", figure("q05")], ["Median", figure("q50")], ["95%", figure("q95")],
    ["Effective size", ({ ess }) => formatNumber(ess && Math.round(ess))], ["Monte Carlo error", ({ mcse }) => formatNumber(mcse, 2)],
    ["Truth", ({ name }) => (pooled ? "" : formatNumber(last(charts.find((chart) => chart.name === name), "truth")))],
  ].filter(([, cell]) => parameters.some(cell));
  const remarks = [
    "The posterior, given all the observations.",
    pooled && "Each figure is its mean over the repeats.",
    numbers.posterior_count > parameters.length && `These are the first ${parameters.length}; summary.json has all.`,
  ];
  const rows = parameters.map((one) => columns.map(([, cell]) => cell(one)));
  section(page, "Estimated parameters", remarks.filter(Boolean).join(" "))
    .append(table(columns.map(([title]) => title), columns.map((_, i) => i > 0), rows));
}
