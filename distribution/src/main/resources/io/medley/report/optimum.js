// The result of maximum likelihood: the best values, their profiles, and where the starts ended.

const INTERVAL_DROP = 1.9207;

function hasOptimum({ numbers }) {
  return "optimum.log_likelihood" in numbers;
}

function showOptimum(page, { posterior, numbers }, repeats) {
  const figure = (key, missing) => (one) => (one[key] == null ? missing : formatNumber(one[key], justifiedDigits(one[key], one.sd)));
  const columns = [
    ["Parameter", ({ name }) => name], ["Best value", figure("value", "")], ["Std. error", ({ sd }) => formatNumber(sd, 3)],
    ["95% from", figure("lower", "open")], ["to", figure("upper", "open")],
  ];
  const remarks = [
    `${numbers["optimum.starts_at_best"]} of the starts reached the greatest likelihood.`,
    "optimum.aic" in numbers && `The AIC is ${numbers["optimum.aic"].toFixed(2)}.`,
    repeats > 1 && "Each figure is its mean over the repeats.",
    numbers.posterior_count > posterior.length && `These are the first ${posterior.length}; summary.json has all.`,
  ];
  const parent = section(page, "Maximum likelihood", sentences(...remarks));
  const rows = posterior.map((one) => columns.map(([, cell]) => cell(one)));
  if (rows.length) parent.append(table(columns.map(([title]) => title), columns.map((_, i) => i > 0), rows));
}

function showProfiles(page, { profiles, starts }) {
  if (!starts?.length) return;
  if (profiles.length) {
    const parent = section(page, "Profiles",
      "Each is the greatest log-likelihood with one parameter held, less the best of all. An interval ends where its profile crosses the dashed line.");
    showPanels(parent, profiles.map((profile) => profileFigure(profile, starts[0])));
  }
  const parent = section(page, "Starts", "Starts on one level found the same optimum. If few reach the lowest level, try more starts.");
  new Figure(parent, {
    title: "Where the starts ended", height: 220, xs: starts.map((_, i) => i + 1),
    x: { label: "start, best first", whole: true },
    y: { label: "1 + loss of log-likelihood", log: true },
    layers: [{ colour: COLOURS.blue, marker: "circle", size: 3, values: starts.map((log) => (log == null ? null : 1 + starts[0] - log)) }],
    caption: starts.includes(null) ? "A start whose likelihood is zero has no point." : "",
  });
}

function profileFigure({ name, values, logLikelihoods }, best) {
  const drops = logLikelihoods.map((log) => (log == null ? null : log - best));
  return {
    title: `${name}, profile`, short: name, xs: values,
    x: { label: "", log: values[0] > 0 && values.at(-1) > 30 * values[0] },
    y: { label: "log-likelihood, less the best", range: [-1.5 * INTERVAL_DROP, Math.max(0, extent(drops)[1]) + 0.3] },
    layers: [
      { label: "Profile", colour: COLOURS.blue, line: 1.5, marker: "circle", size: 2, values: drops },
      guide(-INTERVAL_DROP, "End of the 95% interval"),
    ],
  };
}
