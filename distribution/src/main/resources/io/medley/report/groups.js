// The page of a run with groups: their panels, forest plots and table, and the figures of the one that is chosen.

const GROUPS_AT_A_TIME = 15;
const MAX_NAMED_IN_FOREST = 40;

/** One small figure for each of the first groups. */
function showGroupPanels(results, page) {
  const { groups, drawn, texts, panels } = results;
  const first = drawn.slice(0, panels).map((group) => ({ group, time: new TimeFigures(results, group) }));
  const hasReadings = first.some(({ time }) => time.of("observed").length);
  const kinds = hasReadings ? ["observed"] : ["variable", "derived"];
  const names = [...new Set(first.flatMap(({ time }) => time.of(...kinds).map(({ name }) => name)))];
  if (!names.length) return;
  const parent = section(page, hasReadings ? "Data and model" : "Trajectories", sentences(
    hasReadings && predictionRemark(results),
    first.some(({ time }) => time.of(...kinds).some((chart) => chart.thinned)) && THINNED,
    first.length < groups.count && `These are ${first.length} of the ${counted(groups.count, "group")}.`,
  ));
  showChoice(parent, "Show", names, (holder, name) => {
    holder.append(element("h3", "panels", `${name} against ${first[0].time.x.label}`));
    showPanels(holder, first.flatMap(({ group, time }) => time.of(...kinds).filter((chart) => chart.name === name).map((chart) => {
      const short = `${texts.by} ${group.name}`;
      return { ...time.figure(chart), title: `${name}, ${short}`, short, x: { ...time.x, label: "" } };
    })));
  });
}

/** Each group's estimate with its interval. Many groups are sorted by it, and lose their names. */
function forestFigure(name, rows, by) {
  const known = rows.filter((row) => row.score(`middle.${name}`) != null);
  const isNamed = known.length <= MAX_NAMED_IN_FOREST;
  if (!isNamed) known.sort((a, b) => a.score(`middle.${name}`) - b.score(`middle.${name}`));
  const [low, values, high] = ["low", "middle", "high"].map((part) => known.map((row) => row.score(`${part}.${name}`)));
  const [least, most] = extent([...low, ...values, ...high]);
  const names = known.map((row) => row.text("group"));
  return known.length > 1 && {
    title: `${name}, by ${by}`, height: isNamed ? 70 + 19 * known.length : 320, sideways: true, xs: known.map((_, i) => i),
    x: { label: isNamed ? by : `${by}, in order`, range: [-0.7, known.length - 0.3], names: isNamed ? names : [] },
    y: { label: name, log: least > 0 && most > 50 * least },
    layers: [{
      colour: COLOURS.blue, marker: "circle", size: isNamed ? 3.4 : 1.2, values, band: { low, high }, whiskers: true,
      notes: names.map((group) => `${by} ${group}`),
    }],
  };
}

function showForest(results, rows, page) {
  const { groups, texts, posterior } = results;
  const own = groups.parameters.filter((name) => !posterior.some((shared) => shared.name === name));
  const figures = own.map((name) => forestFigure(name, rows, texts.by)).filter(Boolean);
  if (!figures.length) return;
  const remark = results.drawn.some(hasOptimum)
    ? "Dots are the best values, and lines their 95% intervals. An open one runs to the edge."
    : "Dots are the posterior medians, and lines the 90% intervals.";
  showGrid(section(page, "Parameters by group", remark), figures, columnsFor(figures.length));
}

function showGroups(results, page) {
  const { groups, drawn, numbers } = results;
  const rows = readRows(groups);
  if (hasOptimum(results)) showOptimum(page, results, numbers.repeats);
  else showPosterior(page, results, [], numbers.repeats, "Shared parameters");
  showGroupPanels(results, page);
  showForest(results, rows, page);
  const { x, band } = new TimeFigures(results, { charts: drawn.flatMap(({ charts }) => charts), fine: [] });
  showResiduals(page, drawn, x, band, drawn.length < groups.count
    ? `They are pooled over ${drawn.length} of the groups, among which those in trouble come first.` : "They are pooled over all groups.");
  showGroupTable(results, rows, page);
}

function showGroupTable(results, rows, page) {
  const { groups, drawn, texts, numbers } = results;
  const remarks = [
    rows.length < groups.count && `The table lists ${rows.length.toLocaleString("en")} of the ${counted(groups.count, "group")}: `
      + "the first ones, and later ones in trouble. summary.json has all.",
    drawn.length < groups.count && `The page has figures for ${drawn.length} of them, those in trouble first; the CSV files have all.`,
    groups.statuses.doubtful && "A doubtful group finished, but failed one of its own checks.",
    ...parameterRemarks(groups),
    "Click a heading to sort, or a name to see its figures.",
  ];
  const parent = section(page, "Groups", sentences(...remarks));
  parent.append(element("p", "facts", ...statusBadges(groups.statuses)));

  const chooser = picker(texts.by, drawn.map(({ name }) => name), 0, (index) => show(index));
  const heading = element("div", "chooser", chooser);
  const figures = element("div", "group");
  const show = (index) => {
    const group = drawn[index];
    chooser.querySelector("select").selectedIndex = index;
    heading.replaceChildren(chooser, badge(rows.find(({ number }) => number === group.number).status));
    figures.replaceChildren(...outcome(group, numbers.members));
    showFigures(results, group, figures);
  };
  const name = (row) => {
    const index = drawn.findIndex(({ number }) => number === row.number);
    const visit = () => {
      show(index);
      figures.scrollIntoView();
    };
    return index < 0 ? row.text("group") : button("link", visit, row.text("group"));
  };
  const varies = (score) => rows.some((row) => isWorthShowing(score, row.score(score)));
  parent.append(sortableTable(rows, GROUPS_AT_A_TIME, [
    { title: "#", numeric: true, value: (row) => row.number, cell: (row) => row.number },
    { title: texts.by, value: (row) => row.text("group"), cell: name },
    statusColumn(),
    { title: "Cycles", numeric: true, value: (row) => row.score("cycles"), cell: (row) => formatNumber(row.score("cycles")) },
    ...groups.parameters.map((parameter) => scoreColumn(PARAMETER + parameter)),
    ...["rmse", "coverage", "log_likelihood", "log_evidence", "innovation_mean", "innovation_rms", "rejected"].filter(varies).map(scoreColumn),
  ]));
  if (drawn.length) {
    page.append(element("div", "", heading, figures));
    show(0);
  }
}
