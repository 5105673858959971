// Timing diagrams, from a recording of every net. Times are in nanoseconds.

const trace = { row: 26, axis: 24, height: 15, from: 0, length: 1, rows: [] };
const [LOW, HIGH, FLOATING, CONTENDED] = [0, 1, 2, 3];

function formatTime(time) {
  const [size, unit] = time >= 1e6 ? [1e6, "ms"] : time >= 1e3 ? [1e3, "µs"] : [1, "ns"];
  return `${Number((time / size).toFixed(3))} ${unit}`;
}

/** The index of the last change at or before a time. */
function changeAt(times, time) {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

const waveOf = (net) => view.scenario.waves[net.id];

/** A signal's steady stretches within a span, as [begin, end, levels]. */
function stretches(signal, from, to) {
  const waves = signal.map(waveOf);
  const inside = ({ times }) => times.slice(changeAt(times, from) + 1, changeAt(times, to) + 1);
  const edges = [...new Set([from, ...waves.flatMap(inside), to])].sort((a, b) => a - b);
  return edges
    .slice(1)
    .map((end, i) => [edges[i], end, waves.map((w) => w.levels[changeAt(w.times, edges[i])])]);
}

function busText(levels) {
  if (levels.every((level) => level === FLOATING)) return "";
  if (levels.includes(CONTENDED)) return "X";
  const value = levels.reduce((sum, level, bit) => sum + (level === LOW ? 0 : 2 ** bit), 0);
  return value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(levels.length / 4), "0");
}

/** A canvas with a pixel for each of the screen's, and the page's colours. */
function penFor(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  pen.font = `10px ${style.getPropertyValue("--mono")}`;
  return { pen, width, height, colour: (name) => style.getPropertyValue(`--${name}`) };
}

function drawSignal({ pen, width, colour }, signal, top, from, length) {
  const x = (time) => Math.round(((time - from) / length) * width) + 0.5;
  const [high, low] = [top + 0.5, top + trace.height + 0.5];
  const middle = Math.round((high + low) / 2) + 0.5;
  pen.beginPath();
  pen.textAlign = "center";
  for (const [begin, end, levels] of stretches(signal, from, from + length)) {
    const [left, right] = [x(begin), x(end)];
    const text = signal.length > 1 ? busText(levels) : levels[0] === CONTENDED ? "X" : "";
    if (text) {
      const slope = Math.min(2, (right - left) / 2);
      for (const y of [high, low]) {
        pen.moveTo(left, middle);
        pen.lineTo(left + slope, y);
        pen.lineTo(right - slope, y);
        pen.lineTo(right, middle);
      }
      pen.fillStyle = colour("ink");
      if (right - left > text.length * 6 + 1) pen.fillText(text, (left + right) / 2, low - 4);
      continue;
    }
    const y = [low, high, middle][levels[0]];
    pen.lineTo(left, y);
    pen.lineTo(right, y);
    pen.fillStyle = colour("tint");
    if (levels[0] === HIGH) pen.fillRect(left, high, right - left, trace.height);
  }
  pen.strokeStyle = colour("accent");
  pen.stroke();
}

function drawAxis({ pen, width, height, colour }) {
  const decade = 10 ** Math.floor(Math.log10(trace.length / 10));
  const step =
    decade *
    [1, 2, 5, 10].find((each) => (each * decade * width) / trace.length >= 80 || each === 10);
  for (let tick = Math.ceil(trace.from / step); tick * step < trace.from + trace.length; tick++) {
    const x = Math.round(((tick * step - trace.from) / trace.length) * width);
    pen.fillStyle = colour("rule");
    pen.fillRect(x, 6, 1, height);
    pen.fillStyle = colour("faint");
    pen.fillText(formatTime(tick * step), x + 4, 15);
  }
}

function drawTiming() {
  const total = view.scenario.length;
  trace.length = Math.min(Math.max(trace.length, 100), total);
  trace.from = Math.min(Math.max(trace.from, 0), total - trace.length);
  const name = ({ title, signal }) =>
    title ? html("b", {}, title) : netLink(signal[0], gatherBuses(signal)[0].name);
  trace.names.replaceChildren(...trace.rows.map((row) => html("div", {}, name(row))));
  trace.canvas.style.height = `${trace.axis + trace.rows.length * trace.row}px`;
  const surface = penFor(trace.canvas);
  drawAxis(surface);
  trace.rows.forEach(({ signal }, i) => {
    if (signal)
      drawSignal(surface, signal, trace.axis + i * trace.row + 5, trace.from, trace.length);
  });
  trace.caption.textContent =
    `${view.scenario.name}: ${formatTime(trace.length)} of the ${formatTime(Math.round(total / 1000) * 1000)} ` +
    `that were recorded from ${view.scenario.from} after power-on`;
}

/** Opens on the stretch in which most of the rows move. */
function frameTiming() {
  const total = view.scenario.length;
  trace.length = Math.min(total, 25000);
  const waves = trace.rows.flatMap((row) => (row.signal ? [waveOf(row.signal[0])] : []));
  const moving = (from) =>
    waves.filter(
      ({ times }) =>
        changeAt(times, from + trace.length * 0.1) < changeAt(times, from + trace.length * 0.9),
    ).length;
  trace.from = 0;
  for (
    let from = 0;
    from + trace.length <= total;
    from += Math.max(trace.length / 8, total / 500, 1)
  ) {
    if (moving(from) > moving(trace.from)) trace.from = from;
  }
  drawTiming();
}

function zoomTiming(factor, about = 0.5) {
  trace.from += trace.length * about * (1 - factor);
  trace.length *= factor;
  drawTiming();
}

function addToTiming(net) {
  if (trace.rows[0]?.title !== "Added") trace.rows.unshift({ title: "Added" });
  trace.rows.splice(1, 0, { signal: [net] });
  drawTiming();
  document.getElementById("timing").scrollIntoView();
}

function timing() {
  trace.rows = board.groups
    .filter((group) => group.signals.length > 0)
    .flatMap(({ title, signals }) => [
      { title },
      ...signals.map((ids) => ({ signal: ids.map((id) => nets[id]) })),
    ]);
  trace.names = html("div", { class: "names" });
  trace.caption = html("span", { class: "note" });
  trace.canvas = html("canvas", {
    role: "img",
    "aria-label": "Timing diagram",
    onpointerdown: (event) => trace.canvas.setPointerCapture(event.pointerId),
    onpointermove: (event) => {
      if (event.buttons !== 1) return;
      trace.from -= (event.movementX / trace.canvas.clientWidth) * trace.length;
      drawTiming();
    },
    onwheel: (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoomTiming(event.deltaY > 0 ? 1.25 : 0.8, event.offsetX / trace.canvas.clientWidth);
    },
  });
  const button = (text, onclick) => html("button", { onclick }, text);
  const pan = (way) => () => {
    trace.from += (way * trace.length) / 2;
    drawTiming();
  };
  return [
    note(
      "Drag to move, and turn the wheel with Ctrl held to zoom. Any net can be added from its own ",
      "panel. A line at half height floats.",
    ),
    html(
      "div",
      { class: "tools" },
      html(
        "span",
        { class: "switcher" },
        button("Earlier", pan(-1)),
        button("Later", pan(1)),
        button("Zoom in", () => zoomTiming(0.5)),
        button("Zoom out", () => zoomTiming(2)),
        button("All", () => zoomTiming(1e9)),
      ),
      trace.caption,
    ),
    html("div", { class: "panel timing" }, trace.names, trace.canvas),
  ];
}
