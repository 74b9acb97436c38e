// The page of a run with groups: their table, and the figures of the one that is chosen.

const GROUPS_AT_A_TIME = 15;

function showGroups(results, page) {
  const { groups, drawn, texts, numbers } = results;
  const rows = readRows(groups);
  const remarks = [
    rows.length < groups.count && `The table lists ${rows.length.toLocaleString("en")} of the ${counted(groups.count, "group")}: `
      + "the first ones, and later ones in trouble. summary.json has all.",
    drawn.length < groups.count && `The page has figures for ${drawn.length} of them, those in trouble first; the CSV files have all.`,
    groups.statuses.doubtful && "A doubtful group finished, but failed one of its own checks.",
    ...parameterRemarks(groups),
    "Click a heading to sort, or a name to see its figures.",
  ];
  const parent = section(page, "Groups", remarks.filter(Boolean).join(" "));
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
