// The sections that are lists: parts, nets, jumpers, claims and margins.

const netLinks = (ids, separator) =>
  between(
    ids.map((id) => netLink(nets[id])),
    separator,
  );
const scrolling = (content) => html("div", { class: "panel" }, content);
const byRef = (items) => [...items].sort((a, b) => byName(a.ref, b.ref));

function partsList() {
  const ics = byRef(parts).map((part) => [
    partLink(part),
    html("span", { class: "name" }, part.type),
    part.summary,
    part.role,
    originBadge(part.origin),
  ]);
  const passives = byRef(board.passives).map((passive) => [
    partLink(passive),
    html("span", { class: "name" }, passive.value),
    passive.to.length > 1 ? `${passive.kind} pack of ${passive.to.length}` : passive.kind,
    passive.role,
    originBadge(passive.origin),
  ]);
  return scrolling(table(["Part", "Type", "Description", "Role", "Origin"], [...ics, ...passives]));
}

function netIndex() {
  const sorted = [...nets].sort((a, b) => byName(a.name, b.name));
  return html(
    "div",
    { class: "panel index" },
    sorted.map((net) => {
      const inferred = net.pins.length > 0 && net.pins.every((pin) => pin.inferred);
      return html("div", { class: classes(inferred && "inferred") }, netLink(net));
    }),
  );
}

function positionList(jumper) {
  return jumper.positions.map(({ name, joins }) =>
    html(
      "div",
      { class: classes("position", name === jumper.position && "set") },
      html("span", {}, name === jumper.position ? "● " : "○ ", name),
      html(
        "span",
        {},
        joins.length
          ? between(
              joins.map((ids) => netLinks(ids, " – ")),
              ", ",
            )
          : "no link",
      ),
    ),
  );
}

function jumpers() {
  if (board.jumpers.length === 0) return note("This board has none.");
  const rows = board.jumpers.map((jumper) => [
    partLink(jumper),
    jumper.role,
    positionList(jumper),
    originBadge(jumper.origin),
  ]);
  return [
    note("● is the position for the readings on this page."),
    scrolling(table(["Jumper", "Role", "Positions", "Origin"], rows)),
  ];
}

function claimedText(claimed) {
  if (claimed === "passes" || claimed === "fails") return `that a run ${claimed}`;
  return claimed
    .replace(/^\.\./, "at most ")
    .replace(/^(.*)\.\.$/, "at least $1")
    .replace("..", " to ");
}

function claims() {
  if (board.claims.length === 0) return note("None are recorded for this board.");
  const marks = { holds: "✓", fails: "✗" };
  const rows = board.claims.map((claim) => [
    html(
      "span",
      { class: `verdict ${claim.verdict.split(" ")[0]}` },
      `${marks[claim.verdict] ?? "?"} ${claim.verdict}`,
    ),
    [claim.says, claim.input && " (an input of the netlist)", claim.note && note(claim.note)],
    claimedText(claim.claimed),
    claim.where,
  ]);
  return [
    note(
      "The manual's figures, with the verdicts as last recorded if the board is as shipped. ",
      html("code", {}, `wirewrap claims ${board.machine}`),
      " measures them again.",
    ),
    scrolling(table(["Verdict", "Claim", "Claimed", "Where"], rows)),
  ];
}

/** Each point colours the range as far as half-way to its neighbours. */
function marginBar(study, nominal) {
  const values = study.points.map((point) => point.values[0]);
  const place = (value) => (100 * (value - values[0])) / (values.at(-1) - values[0]);
  const runs = [];
  study.points.forEach(({ result }, i) => {
    const end = place((values[i] + (values[i + 1] ?? values[i])) / 2);
    if (runs.at(-1)?.result === result) runs.at(-1).end = end;
    else runs.push({ result, begin: runs.at(-1)?.end ?? 0, end });
  });
  return html(
    "div",
    { class: "bar" },
    runs.map(({ result, begin, end }) =>
      html("span", { class: result, style: `width:${end - begin}%` }, end - begin > 9 && result),
    ),
    place(nominal) >= 0 &&
      place(nominal) <= 100 &&
      html("i", { style: `left:${place(nominal)}%`, title: "Nominal" }),
  );
}

function marginCard(study) {
  const own = (list) => board.margins[list].filter((item) => item.title === study.title);
  const ranges = (list) =>
    own(list)
      .map((range) => range.text)
      .join(", and ") || "nowhere";
  const edges = own("edges");
  const passed = study.points.filter((point) => ["passes", "violates"].includes(point.result));
  const tried = study.names.map((name, i) => `${name} ${study.tried?.[i] ?? ""}`).join(" and ");
  return html(
    "article",
    { class: "panel margin" },
    html("h4", {}, study.title),
    note(`${study.scenario}, with ${tried}`),
    study.names.length === 1 && study.tried
      ? [
          marginBar(study, edges[0]?.nominal ?? NaN),
          html(
            "p",
            {},
            "Works: ",
            html("b", {}, ranges("ranges")),
            `. Within the data sheets: ${ranges("datasheet_ranges")}.`,
          ),
        ]
      : html("p", {}, `${passed.length} of ${count(study.points.length, "run")} did the job.`),
    edges.map(({ text, first, command }) =>
      html(
        "details",
        {},
        html(
          "summary",
          {},
          `Beyond ${text}: ${first.description} `,
          first.inferred && originBadge("inferred"),
        ),
        html("code", {}, command),
      ),
    ),
  );
}

function whyNoMargins() {
  if (!board.marginsAreForRoms) return "No results are recorded.";
  const others = board.marginsAreForRoms
    .filter(({ crc32 }) => !board.roms.some((rom) => rom.crc32 === crc32))
    .map(({ name }) => name);
  const what = others.length > 0 ? `other firmware (${others.join(", ")})` : "another circuit";
  return `The recorded results are for ${what}, so they are not shown.`;
}

function margins() {
  if (board.margins) {
    return [
      note(
        "From ",
        html("code", {}, `wirewrap margins ${board.machine}`),
        ". ▼ is the nominal value.",
      ),
      board.margins.studies.map(marginCard),
    ];
  }
  if (board.marginSet.length === 0) return note("This board has no standard set.");
  const forShell = (word) =>
    /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  const rows = board.marginSet.map(({ title, words }) => [
    title,
    html("code", {}, words.map(forShell).join(" ")),
  ]);
  return [
    note(whyNoMargins(), " These commands find them, in some minutes."),
    scrolling(table(["Margin", "Command"], rows)),
  ];
}
