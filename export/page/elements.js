// Builds elements. Text only ever becomes a text node, so nothing in a netlist can become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const classes = (...names) => names.filter(Boolean).join(" ");
const address = (kind, name) => `#${kind}=${encodeURIComponent(name)}`;
const between = (items, separator) => items.flatMap((item, i) => (i ? [separator, item] : [item]));
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

const netLink = (net, text = net.name) =>
  html("a", { class: "name", href: address("net", net.name) }, text);

const partLink = (part) => html("a", { class: "name", href: address("part", part.ref) }, part.ref);

const originBadge = (origin) => html("span", { class: `badge ${origin}` }, origin);

function table(headings, rows) {
  const cells = (tag, row) => row.map((cell) => html(tag, {}, cell));
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, cells("th", headings))),
    html(
      "tbody",
      {},
      rows.map((row) => html("tr", {}, cells("td", row))),
    ),
  );
}

/** A row of buttons, of which one is pressed. */
function switcher(label, choices, choose) {
  const buttons = choices.map((text, index) => {
    const onclick = () => {
      buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === index));
      choose(index);
    };
    return html("button", { "aria-pressed": String(index === 0), onclick }, text);
  });
  return html("span", { class: "switcher", role: "group", "aria-label": label }, buttons);
}

const note = (...children) => html("p", { class: "note" }, children);
