// The draws of a fit: each prior beside its posterior, and pairs of unknowns.

const BINS = 36;
const PAIRS_IN_VIEW = 3;

function showFindings(page, { findings }) {
  if (findings.length) page.append(element("div", "notice findings", ...findings.map((text) => element("p", "", text))));
}

function showDraws(page, { draws, numbers }) {
  if (!draws?.length) return;
  const rest = numbers.posterior_count > draws.length ? ` These are the first ${draws.length}; posterior.csv has all.` : "";
  const parent = section(page, "Priors and posteriors", `Where the bars follow the dashed line, the data have added nothing.${rest}`);
  showPanels(parent, draws.map(marginalFigure).filter(Boolean));
  showPairs(page, draws.filter((one) => !one.derived));
}

function sortedNumbers(values) {
  return values.filter((value) => value != null).sort((a, b) => a - b);
}

function quantileOf(sorted, probability) {
  return sorted[Math.round(probability * (sorted.length - 1))];
}

/** From the spacing of neighbouring draws, which stays smooth where a histogram would have few. */
function densityAt(sorted, x) {
  const place = sorted.findIndex((value) => value >= x);
  if (place <= 0) return 0;
  const reach = Math.ceil(Math.min(sorted.length / 12, 0.8 * place, 0.8 * (sorted.length - place)));
  const [low, high] = [Math.max(0, place - reach), Math.min(sorted.length - 1, place + reach)];
  return (high - low) / sorted.length / (sorted[high] - sorted[low]);
}

function marginalFigure({ name, prior, posterior }) {
  const [before, after] = [prior, posterior].map(sortedNumbers);
  const [low, high] = [0.002, 0.998].map((probability) => quantileOf(after, probability));
  if (!(high > low)) return null;
  // The view opens towards the prior, but not so far that the posterior becomes a spike.
  const from = Math.min(low, Math.max(quantileOf(before, 0.02) ?? low, low - 0.6 * (high - low)));
  const to = Math.max(high, Math.min(quantileOf(before, 0.98) ?? high, high + 0.6 * (high - low)));
  const width = (to - from) / BINS;
  const xs = Array.from({ length: BINS }, (_, bin) => from + (bin + 0.5) * width);
  const share = (x) => after.filter((value) => value >= x - width / 2 && value < x + width / 2).length / after.length;
  return {
    title: `${name}, prior and posterior`, short: name, xs,
    x: { label: "", range: [from, to] },
    y: { label: "density", zero: true },
    layers: [
      { label: "Posterior", colour: COLOURS.blue, bars: width, values: xs.map((x) => share(x) / width) },
      { label: "Prior", colour: COLOURS.black, line: 1.5, dash: DASHED, values: xs.map((x) => densityAt(before, x)) },
    ],
  };
}

function correlationOf(first, second) {
  const centred = (values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const [a, b] = [first, second].map(centred);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}

function showPairs(page, unknowns) {
  const pairs = unknowns
    .flatMap((first, i) => unknowns.slice(i + 1).map((second) =>
      ({ first, second, correlation: correlationOf(first.posterior, second.posterior) })))
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
  if (!pairs.length) return;
  const parent = section(page, "Pairs", "The most strongly correlated come first. A thin cloud means that the data fix only a combination.");
  const figures = showGrid(parent, pairs.slice(0, PAIRS_IN_VIEW).map(pairFigure), 3);
  if (pairs.length > figures.length) {
    const names = pairs.map(({ first, second }) => `${first.name} and ${second.name}`);
    const last = figures.at(-1);
    parent.append(picker("The last figure shows", names, figures.length - 1, (index) => {
      last.show(pairFigure(pairs[index]));
      last.zoom.set();
    }));
  }
}

function pairFigure({ first, second, correlation }) {
  return {
    title: `${first.name} and ${second.name}, correlation ${formatNumber(correlation, 2)}`, height: 250, scatter: true,
    x: { label: first.name },
    y: { label: second.name },
    layers: [scatterLayer(first.posterior.map((x, i) => ({ x, y: second.posterior[i] })))],
  };
}
