// Puts the page together.

const sections = [
  ["blocks", "Blocks", blockDiagram],
  ["ics", "ICs", packages],
  ["timing", "Timing", timing],
  ["parts", "Parts", partsList],
  ["nets", "Nets", netIndex],
  ["jumpers", "Jumpers", jumpers],
  ["claims", "Claims", claims],
  ["margins", "Margins", margins],
];

function showScenario(index) {
  view.scenario = board.scenarios[index];
  showReadings();
  frameTiming();
  showSelection();
}

function introduction() {
  const [name, ...about] = board.title.split(": ");
  const wired = allPins.filter((pin) => pin.net);
  const inferred = wired.filter((pin) => pin.inferred).length;
  const key = (style, text) => html("span", { class: classes("key", style) }, html("i"), text);
  const roms = board.roms.map(
    (rom) => `${rom.socket} ${rom.origin === "original" ? rom.name : rom.origin}`,
  );
  return html(
    "div",
    { class: "introduction" },
    html("h1", {}, name),
    html("p", { class: "subtitle" }, about.join(": ")),
    html(
      "p",
      {},
      `This is a reconstruction, and every reading is simulated. Of the ${wired.length} connections `,
      `to its ${count(parts.length, "IC")}, ${inferred} are inferred, and a real board may differ there.`,
    ),
    html(
      "p",
      {},
      key("", "From the manual, the firmware or a named source"),
      key("inferred", "Inferred: dashed, in italics"),
    ),
    note(
      roms.length > 0 && `Firmware: ${roms.join("; ")}. `,
      board.changes.length > 0 && `With ${board.changes.join(" ")}.`,
    ),
  );
}

document.body.append(
  html(
    "header",
    {},
    html("a", { class: "brand", href: "#" }, board.machine),
    html(
      "nav",
      {},
      sections.map(([id, title]) => html("a", { href: `#${id}` }, title)),
    ),
    switcher(
      "Scenario",
      board.scenarios.map((scenario) => scenario.name),
      showScenario,
    ),
    searchBox(),
  ),
  html(
    "div",
    { class: "columns" },
    html(
      "main",
      {},
      introduction(),
      sections.map(([id, title, draw]) => html("section", { id }, html("h2", {}, title), draw())),
    ),
    inspector,
  ),
);
showScenario(0);
followAddress();
addEventListener("hashchange", followAddress);
new ResizeObserver(drawTiming).observe(trace.names.parentElement);
