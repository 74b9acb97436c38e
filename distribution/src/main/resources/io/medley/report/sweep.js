// The page of a sweep: a score against a swept key, or a dot plot when no key is numeric.

const MAX_LINES = 12;
const WHOLE_LINES_OF_LARGE_SWEEP = 8;
const MAX_DOTS = 40;
const MAX_LEVELS = 8;
const CASES_AT_A_TIME = 200;
const LINE_COLOURS = Object.values(COLOURS);

function showSweep(results, page) {
  const { texts, caseCount, groupCount, statuses } = results;
  const rows = readRows(results);
  const casesOn = (group) => rows.filter((one) => one.score("groupNumber") === group);
  const groups = groupCount ? ` on ${counted(groupCount, "group")} by ${texts.by}` : "";
  page.append(...[
    element("p", "facts", ...statusBadges(statuses),
      `${counted(caseCount, "case")}${groups}, ${counted(results.numbers.repeats ?? 1, "repeat")} each`),
    warningList(results),
    verdictNotice(results),
    casesOn(0).length < caseCount && element("p", "notice",
      `This page holds ${casesOn(0).length.toLocaleString("en")} of the cases: the best by ${scoreTitle(results.defaultScore)}, `
      + "the lines through them, and the peaks of the rest. results.csv has all."),
  ].filter(Boolean));

  const body = element("div");
  const show = (group) => {
    body.replaceChildren();
    showCases(results, casesOn(group), body);
  };
  if (groupCount) {
    const names = rows.filter((one) => one.number === rows[0].number).slice(1).map((one) => one.text("group"));
    const remarks = [
      "Over all groups, the log-likelihood and the rejected values are sums, and other scores are plain means.",
      results.parameterCount > 0 && names.length > 0 && "Choose a group to see its parameters.",
      names.length < groupCount && `The page holds ${names.length} single groups, the first ones; results.csv has all.`,
    ];
    page.append(picker(texts.by, ["All groups", ...names], 0, show), element("p", "remark", sentences(...remarks)));
  }
  page.append(body);
  show(0);
}

function showCases(results, cases, page) {
  const { keys, axes, caseCount, defaultScore } = results;
  const withValues = (names) => names.filter((name) => cases.some((one) => isWorthShowing(name, one.score(name))));
  const scores = withValues(results.scores);
  const parameters = withValues(results.parameters.map((name) => PARAMETER + name));
  const score = scores.includes(defaultScore) ? defaultScore : scores[0];
  const mostLines = cases.length < caseCount ? WHOLE_LINES_OF_LARGE_SWEEP : MAX_LINES;
  const [winner] = best(cases.filter((one) => !one.limit && Number.isFinite(caseLoss(one, { score: defaultScore }))), 1,
    (one) => caseLoss(one, { score: defaultScore }));
  if (winner && cases.length > 1) page.append(winnerNotice(winner, caseNamer(cases, keys), defaultScore));
  if (score) {
    const choice = { keys, axes, scores: [...scores, ...parameters], score, defaultScore, axis: axes[0], mostLines, winner };
    showComparison(section(page, "Comparison"), cases, choice);
  }
  const key = (name) => {
    const numeric = cases.every((one) => Number.isFinite(Number(one.text(name))));
    const value = (one) => (one.text(name) === "" ? null : numeric ? Number(one.text(name)) : one.text(name));
    return { title: name, numeric, value, stays: true, cell: (one) => one.text(name) };
  };
  const label = (one) => one.label + (one.limit ? " (limit)" : "");
  const remarks = [...(parameters.length ? parameterRemarks(results) : []), "Click a heading to sort."];
  section(page, "Cases", sentences(...remarks)).append(sortableTable(cases, CASES_AT_A_TIME, [
    { title: "Case", numeric: true, value: (one) => one.number, cell: (one) => one.number },
    ...keys.map(key),
    cases.some((one) => one.label) && { title: "Label", stays: true, value: (one) => one.label || null, cell: label },
    { ...statusColumn(), cell: (one) => element("span", "", badge(one.status), one === winner && element("span", "badge best", "best")) },
    cases.some((one) => one.text("verdict")) && verdictColumn(),
    ...[...parameters, ...scores].map((name) => ({ ...scoreColumn(name), stays: name === score })),
  ].filter(Boolean)));
}

function winnerNotice(winner, name, score) {
  return element("p", "notice winner",
    element("strong", "", `The best ${scoreTitle(score)} is ${formatUncertain(winner.score(score), winner.error(score))}`),
    `, in case ${winner.number}: ${name(winner)}.`,
    winner.text("doubts") && " It failed a check of its own, which the table names.");
}

/** The names of the checks that a case failed unfold into what they found. */
function verdictColumn() {
  const cell = (one) => (one.text("doubts") ? folded(one.text("verdict"), element("div", "doubts", one.text("doubts"))) : one.text("verdict"));
  return { title: "Verdict", value: (one) => one.text("verdict") || null, cell };
}

/** No value of a parameter is better than another, so there the default score ranks the cases. A diverged one comes last. */
function caseLoss(one, { score, defaultScore }) {
  const ranking = score.startsWith(PARAMETER) ? defaultScore : score;
  return one.status === "ok" ? scoreLoss(ranking, one.score(ranking)) : Infinity;
}

function showComparison(parent, cases, choice) {
  const { axes, scores } = choice;
  const describe = () => (choice.axis ? lineFigure : dotFigure)(cases, choice);
  const change = (update) => {
    Object.assign(choice, update);
    Object.assign(figure.zoom, { x: undefined, y: undefined });
    figure.show(describe());
    redrawHeatMap();
  };
  parent.append(element("div", "pickers",
    picker("Show", scores.map(scoreTitle), scores.indexOf(choice.score), (i) => change({ score: scores[i] })),
    axes.length > 1 && picker("against", axes, 0, (i) => change({ axis: axes[i] }))));
  const figure = new Figure(parent, describe());
  const redrawHeatMap = showHeatMap(parent, cases, choice);
}

/** A listed case's label, or else the values of those of the keys that vary. */
function caseNamer(cases, keys) {
  const swept = cases.filter((one) => !one.label);
  const varying = keys.filter((key) => new Set(swept.map((one) => one.text(key))).size > 1);
  const leaf = (key) => key.split(".").at(-1);
  const shortKey = (key) => (keys.filter((other) => leaf(other) === leaf(key)).length > 1 ? key : leaf(key));
  const part = (key, value) => (/^([-+.\d][\d.e+-]*|true|false)$/i.test(value) ? `${shortKey(key)} ${value}` : value);
  return (one) => one.label || (varying.length ? varying : keys).map((key) => part(key, one.text(key))).join(", ");
}

/** The `count` items of lowest loss, in their first order. */
function best(items, count, loss) {
  const ranked = items.map((item) => [loss(item), item]).sort(([a], [b]) => (a < b ? -1 : +(a > b)));
  const kept = new Set(ranked.slice(0, count).map(([, item]) => item));
  return items.filter((item) => kept.has(item));
}

function pointLayer(points, score) {
  return {
    size: 3.6,
    values: points.map((one) => one?.score(score) ?? null),
    cases: points,
    errors: points.map((one) => one?.error(score)),
    flagged: points.map((one) => one?.status === "diverged"),
  };
}

function levelLayers(cases, score, name) {
  return cases.filter((one) => one.score(score) != null).slice(0, MAX_LEVELS).map((one) => ({
    label: name(one) + (one.status === "diverged" ? " (diverged)" : ""), labelled: true, level: one.score(score),
    colour: "#444c56", line: 1.5, dash: one.limit ? DOTTED : DASHED,
  }));
}

/** What line and dot figures share: the score's axis, the legend's entry for divergence, the caption. */
function scoreFigure({ score, defaultScore, winner }, points, levels, remarks) {
  const [min, max] = extent([...points.flatMap(({ values }) => values), ...levels.map(({ level }) => level)]);
  const log = min > 0 && max > 8 * min;
  // On a linear axis, one wildly diverged case would flatten all the others.
  const [low, high] = extent(points.flatMap(({ values, flagged }) => values.filter((_, i) => !flagged[i])));
  const far = (value) => !log && high > low && Math.max(low - value, value - high) > 10 * (high - low);
  for (const layer of points) layer.offScale = layer.values.map((value) => value != null && far(value));
  const any = (property) => points.some((layer) => layer[property].some(Boolean));
  const diverged = any("flagged") ? [{ label: "Diverged", colour: COLOURS.black, marker: "cross", size: 4 }] : [];
  const rings = points.filter(({ cases }) => winner && cases.includes(winner)).map(({ cases, values }) => ({
    label: `Best ${scoreTitle(defaultScore)}`, colour: COLOURS.black, marker: "ring", size: 9,
    values: values.map((value, i) => (cases[i] === winner ? value : null)),
  }));
  const caption = [
    any("errors") && (score.startsWith(PARAMETER)
      ? "Error bars reach one posterior standard deviation either side of the mean."
      : "Error bars reach one standard error either side of the mean over the repeats."),
    any("flagged") && "A diverged case has lost the track, so its scores mean little, however good they look.",
    any("offScale") && "Diverged cases beyond the axis sit on its edge.",
    ...remarks,
  ];
  return {
    y: { label: scoreTitle(score), log }, layers: [...points, ...levels, ...rings, ...diverged], boxZoom: true,
    caption: sentences(...caption),
  };
}

/** Whether values are spaced more evenly on a log axis than on a linear one. */
function suitsLogAxis(values) {
  if (values.length < 3 || values[0] <= 0 || values.at(-1) < 4 * values[0]) return false;
  const widestGap = (places) => extent(places.slice(1).map((place, i) => place - places[i]))[1] / (places.at(-1) - places[0]);
  return widestGap(values.map(Math.log)) < widestGap(values);
}

function lineFigure(cases, choice) {
  const { keys, axis, score, mostLines } = choice;
  const name = caseNamer(cases, keys.filter((key) => key !== axis));
  const onLine = (one) => !one.limit && one.text(axis) !== "";
  const lines = groupBy(cases.filter(onLine), (one) => JSON.stringify([one.label !== "", name(one)]));
  const lowest = (line) => extent(line.map((one) => caseLoss(one, choice)))[0];
  const drawn = best([...lines.values()], mostLines, lowest);
  const place = (one) => Number(one.text(axis));
  const xs = [...new Set(drawn.flat().map(place))].sort((a, b) => a - b);
  const points = drawn.map((line, i) => {
    const byPlace = new Map(line.map((one) => [place(one), one]));
    return {
      ...pointLayer(xs.map((x) => byPlace.get(x)), score),
      label: name(line[0]) || scoreTitle(score), line: 1.8, ...(line.length > 40 && { size: 1.5, line: 1.2 }),
      colour: LINE_COLOURS[i % LINE_COLOURS.length], marker: MARKERS[i % MARKERS.length],
      dash: i < LINE_COLOURS.length ? undefined : DASHED,
    };
  });
  const level = cases.filter((one) => !onLine(one));
  const levels = levelLayers(level, score, name);
  const remarks = [
    level.length > MAX_LEVELS && `Only the first ${MAX_LEVELS} levels are drawn.`,
    drawn.length < lines.size && `These are the ${drawn.length} lines that reach the best scores.`,
    drawn.flat().some((one) => one.status === "failed") && "Failed cases have no point.",
  ];
  return {
    title: `${scoreTitle(score)} against ${axis}`, height: 440, xs,
    x: { label: axis, log: suitsLogAxis(xs), ticks: xs.length <= 12 ? xs : undefined },
    ...scoreFigure(choice, points, levels, remarks),
  };
}

function dotFigure(cases, choice) {
  const { keys, score } = choice;
  const name = caseNamer(cases, keys);
  const candidates = cases.filter((one) => !one.limit);
  const drawn = best(candidates, MAX_DOTS, (one) => caseLoss(one, choice));
  const points = { ...pointLayer(drawn, score), colour: COLOURS.blue, marker: "circle", size: 4.5 };
  const levels = levelLayers(cases.filter((one) => one.limit), score, name);
  const remarks = [drawn.length < candidates.length && `These are the best ${drawn.length} cases.`];
  const names = drawn.map((one) => name(one) + (one.status === "failed" ? " (failed)" : ""));
  return {
    title: `${scoreTitle(score)} of each case`, height: 70 + 28 * Math.max(drawn.length, 3), sideways: true,
    xs: drawn.map((_, i) => i), x: { names, range: [-0.6, Math.max(drawn.length, 1) - 0.4] },
    ...scoreFigure(choice, [points], levels, remarks),
  };
}
