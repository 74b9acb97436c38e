// The page of one run, and the figures of a run or of one of its groups.

const MAX_FIGURES_WITHOUT_PICKER = 6;
const THINNED = "Long series are thinned: each stretch keeps its highest and lowest values, so points look more scattered than they are.";

function showRun(results, page) {
  page.append(...runHeader(results));
  showFields(page, results);
  if (results.groups) showGroups(results, page);
  else showFigures(results, results, page);
}

/** Says what the line and the band of a figure of readings are. */
function predictionRemark(results) {
  if (results.texts.kind !== "fit") return "Each prediction uses only the readings before it. Its band includes the observation error.";
  return hasOptimum(results)
    ? "The line is the best fit. Its band is the observation error alone, without the uncertainty of the parameters."
    : "The band includes the uncertainty of the parameters and the observation error.";
}

function bandRemark({ charts }, { reach }) {
  const gaussian = charts.some((chart) => chart.section === "variable" && curveOf(chart, "estimate_sd"));
  return gaussian && `Where the results have no quantiles, a band reaches ${reach[1].toFixed(2)} standard deviations to either side, or to a bound.`;
}

/** `run` holds the charts and the summary of one group, or of a run without groups. */
function showFigures(results, run, page) {
  const { texts, numbers, totals } = results;
  const time = new TimeFigures(results, run);
  const [isFit, isSimulation] = [texts.kind === "fit", texts.kind === "simulation"];
  const showSection = (name, title, noun, remark, members = time.of(name)) => {
    const [held, total] = [time.of(name).length, totals[name]];
    if (!held) return;
    const parent = section(page, title, sentences(
      remark, members.some((chart) => chart.thinned) && THINNED,
      held < total && `The page holds ${held} of ${counted(total, noun)}, evenly spaced.`,
    ));
    const paired = !["observed", "variable"].includes(name) || members.length > 3;
    arrangeFigures(parent, members.map((chart) => time.figure(chart)), { noun, zoom: time.zoom, sampled: held < total, paired });
  };
  const showReadings = (title = "Data and model") => showSection("observed", title, "observed value", predictionRemark(results));
  const showStates = () => showSection("variable", isSimulation ? "Trajectories" : "Estimates", "variable",
    sentences("Lines are means.", bandRemark(run, time.band), results.large && "The readings of a large spatial run have no predictions here."));
  // A variable that is drawn with its readings and its truth shows more than its prediction can.
  const statesFirst = !time.of("observed").length || time.of("variable").some((chart) => curveOf(chart, "truth") && curveOf(chart, "observed"));

  if (!run.charts.length && !results.fields?.length) page.append(element("p", "remark", "The run left no rows to draw."));
  time.of("track").forEach((chart) => showTrack(page, chart, time));
  (statesFirst ? showStates : showReadings)();
  if (hasOptimum(run)) showOptimum(page, run, numbers.repeats);
  else if (!isSimulation) showPosterior(page, run, time.of("parameter"), numbers.repeats);
  showFindings(page, run);
  if (statesFirst) showReadings("Predictions");
  // The groups' residuals are pooled above.
  if (run === results) showResiduals(page, [run], time.x, time.band);
  showDraws(page, run);
  showProfiles(page, run);
  if (!statesFirst) showStates();
  // A fit and a simulation have the same draws at every time.
  if (!isFit && !isSimulation) showSection("parameter", "Parameters over time", "parameter", "");
  const changing = time.of("derived").filter(({ name }) => !isFit || !run.posterior.some((one) => one.name === name));
  if (changing.length) showSection("derived", "Derived values", "derived value", "Each is computed member by member.", changing);
  const inputs = time.of("input");
  showSection("input", "Inputs", "input", constantRemark(inputs), inputs.filter((chart) => !isConstant(chart)));
  if (run.events) showEvents(page, run.events, time.x);
  if (run.map) showMaps(page, run.map, totals.variable, time.x, time.zoom);
  showDiagnostics(page, run, time, results);
  page.append(element("p", "remark", sentences(
    numbers.repeats > 1 && `Scores and histograms cover the ${numbers.repeats} repeats; the other figures draw the first repeat.`,
    [...run.fine, ...time.of("diagnostic", "track")].some((chart) => chart.thinned) && THINNED,
    run.fine.length > 0 && "The curves between the readings come from at most 500 members, so they may differ a little from the tables.",
  )));
}

function arrangeFigures(parent, figures, { noun, zoom, sampled, paired }) {
  if (figures.length <= (sampled ? 1 : MAX_FIGURES_WITHOUT_PICKER)) {
    const height = figures.length === 1 && !paired ? 320 : 230;
    showGrid(parent, figures.map((one) => ({ ...one, height })), figures.length > 1 && paired ? 2 : 1, zoom);
  } else {
    showChoice(parent, `Show ${noun}`, figures.map(({ y }) => y.label), (holder, _, i) => new Figure(holder, { ...figures[i], height: 300 }, zoom));
  }
}

function lastRow(values = []) {
  return values.findLastIndex((value) => value != null);
}

function showEvents(page, { count, marked, tallies }, x) {
  const listed = tallies.reduce((sum, tally) => sum + tally.count, 0);
  const remarks = [
    marked < count && `The figures mark the first ${marked.toLocaleString("en")} of ${counted(count, "event")}.`,
    listed < count && `The table has the first ${tallies.length} entries of the pipeline's events.`,
    (marked < count || listed < count) && "events.csv has all.",
  ];
  const rows = tallies.map((one) => [one.event, one.set, one.count.toLocaleString("en"), timeLabel(x, one.first), timeLabel(x, one.last)]);
  section(page, "Events", sentences(...remarks))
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
function showPosterior(page, { posterior, numbers }, charts, repeats, title = "Estimated parameters") {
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
  section(page, title, sentences(...remarks))
    .append(table(columns.map(([title]) => title), columns.map((_, i) => i > 0), rows));
}
