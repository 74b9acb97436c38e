// What stands above the figures: status, warnings, verdict, scores and notes.

function statusBadges(statuses) {
  return Object.entries(statuses).filter(([, count]) => count)
    .map(([status, count]) => badge(status, `${count.toLocaleString("en")} ${status}`));
}

function warningList({ warnings, warningCount }) {
  const rest = warningCount - warnings.length;
  return warningCount > 0 && element("div", "notice caution warnings",
    element("strong", "", warningCount > 1 ? `${warningCount} warnings` : "Warning"),
    element("ul", "", ...warnings.map((warning) => element("li", "", warning))),
    rest > 0 && `summary.json has the other ${rest}.`);
}

function verdictNotice({ texts, checks }) {
  if (!texts["verdict.text"]) return null;
  const sentence = (text = "") => text.charAt(0).toUpperCase() + text.slice(1) + (/[^.?!]$/.test(text) ? "." : "");
  const list = (some) => some.length > 0 && element("ul", "", ...some.map(({ name, finding, advice }) =>
    element("li", "", element("strong", "", sentence(name?.replaceAll("_", " "))), ` ${sentence(finding)} ${sentence(advice)}`)));
  const passed = checks.filter((check) => check.passed === "true");
  return element("div", `notice verdict ${texts["verdict.passed"] === "true" ? "good" : "caution"}`,
    element("strong", "", texts["verdict.text"]),
    list(checks.filter((check) => !passed.includes(check))),
    passed.length > 0 && folded(`${counted(passed.length, "check")} passed`, list(passed)));
}

/** The cause of trouble, the verdict and the scores of a run or of one group. */
function outcome(summary, members) {
  const { texts, numbers } = summary;
  const unweighted = (name) => name === "effective_size" && isSame(numbers[name], members);
  const names = [...SCORES.keys()].filter((name) => isWorthShowing(name, numbers[name]) && !unweighted(name));
  const value = (name) => formatUncertain(numbers[name], numbers[`standard_errors.${name}`]);
  const tiles = names.filter((name) => SCORES.get(name).main)
    .map((name) => element("dl", "", element("dt", "", scoreTitle(name)), element("dd", "", value(name))));
  const rows = names.map((name) => [scoreTitle(name), value(name), SCORES.get(name).meaning]);
  return [
    texts.cause && element("p", "notice trouble", texts.cause),
    verdictNotice(summary),
    names.length > 0 && element("div", "scores", ...tiles, folded("All scores, explained", table(["Score", "Value", "Meaning"], [false, true], rows))),
  ].filter(Boolean);
}

function runHeader(results) {
  const { texts, numbers, groups, noteCount } = results;
  const isSimulation = texts.kind === "simulation";
  const finished = (texts.status ?? "ok") === "ok";
  const status = !finished ? texts.status : texts["verdict.passed"] === "false" ? "doubtful" : "ok";
  // auto chooses a size for each group.
  const sizesDiffer = groups && texts.filter === "auto";
  const facts = [
    texts.model && `model ${texts.model}`,
    texts.filter && `filter ${texts.filter}`,
    texts.method && `fit by ${texts.method}`,
    isSimulation && `simulated from ${texts.from ? "a fit" : "the priors"}`,
    numbers.members && !hasOptimum(results) && !sizesDiffer && counted(numbers.members, texts.method || isSimulation ? "draw" : "member"),
    numbers.readings && counted(numbers.readings, "reading"),
    groups && `${counted(groups.count, "group")} by ${texts.by}`,
    numbers.cycles && counted(numbers.cycles, isSimulation ? "time" : "cycle") + (numbers.spinup ? ` (${numbers.spinup} of spin-up)` : ""),
    numbers.repeats > 1 && counted(numbers.repeats, "repeat"),
  ];
  return [
    element("p", "facts", badge(status), facts.filter(Boolean).join(" · ")),
    warningList(results),
    ...outcome(results, numbers.members),
    noteCount && noteList(results),
  ].filter(Boolean);
}

function choiceOf({ texts, groups }) {
  // A filter that is chosen anew in each cycle has no settings to show.
  const chosen = texts["choice.settings"] === "auto" ? [] : [
    element("strong", "", groups ? "For the first group, auto chose " : "auto chose "),
    element("code", "", texts["choice.settings"]), element("br")];
  return texts["choice.reason"] && element("p", "notice choice", ...chosen, texts["choice.reason"]);
}

function noteList({ notes, noteCount, groups }) {
  const rest = noteCount > notes.length ? `; these are the first ${notes.length}, and notes.csv has all` : "";
  const headings = [...(groups ? ["Group"] : []), "Repeat", "Time", "Note"];
  const list = folded(counted(noteCount, "note") + rest, table(headings, [], notes));
  list.classList.add("notes");
  list.open = noteCount <= 5;
  return list;
}
