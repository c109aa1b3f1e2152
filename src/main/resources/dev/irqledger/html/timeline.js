// Draws a TimeChart.Data: panels that share one time axis, one cursor and one zoom.

const TICK_SECONDS = [
  0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800,
  ...[1, 2, 3, 6, 12, 24, 48, 120, 240, 720, 2400, 8760, 87600].map((hours) => 3600 * hours),
];

/** From here on, times read better as h:mm:ss than as seconds. */
const LONG_SECONDS = 600;

function clock(seconds) {
  const whole = Math.floor(seconds + 0.005);
  const two = (count) => String(count).padStart(2, "0");
  const fraction = Math.max(0, seconds - whole).toFixed(2).slice(1).replace(/\.?0+$/, "");
  return `${Math.floor(whole / 3600)}:${two(Math.floor(whole / 60) % 60)}:${two(whole % 60)}${fraction}`;
}

/** Buttons for all that the mouse can do, for keyboards and touch screens. */
function zoomBar(first, last, view, show) {
  const scaled = (factor, shift) => () => {
    const { min, max } = view();
    const middle = (min + max) / 2 + shift * (max - min);
    show(middle - (factor * (max - min)) / 2, middle + (factor * (max - min)) / 2);
  };
  const button = (name, onclick) => Object.assign(element("button", "", name), { type: "button", onclick });
  const [closer, wider, earlier, later, all] = [
    button("Zoom in", scaled(0.5, 0)),
    button("Zoom out", scaled(2, 0)),
    button("Earlier", scaled(1, -0.5)),
    button("Later", scaled(1, 0.5)),
    button("Show all", () => show(first, last)),
  ];
  const shown = element("output", "");
  const hint = element("span", "", "Drag to zoom, double-click to show all.");
  return {
    bar: element("div", "zoom", closer, wider, earlier, later, all, shown, hint),
    update(text) {
      earlier.disabled = view().min <= first;
      later.disabled = view().max >= last;
      wider.disabled = all.disabled = earlier.disabled && later.disabled;
      shown.textContent = text;
    },
  };
}

function drawTimeline(parent, { startedAt, seconds, panels }) {
  const [first, last] = [seconds[0], seconds.at(-1)];
  const long = last > LONG_SECONDS;
  const tick = (time) => (long ? clock(time) : String(Number(time.toFixed(2))));
  const moment = (time) => (long ? clock(time) : `${tick(time)} s`);
  const narrowest = Math.min(last - first, Math.max(0.02, (4 * (last - first)) / seconds.length));
  const plots = [];
  let view = { min: first, max: last };

  const zoom = zoomBar(first, last, () => view, show);
  function show(from, to) {
    const width = Math.max(to - from, narrowest);
    const min = Math.max(first, Math.min((from + to - width) / 2, last - width));
    view = { min, max: min + width > last - 1e-6 ? last : min + width };
    plots.forEach((plot) => plot.setScale("x", view));
    const end = (time) => moment(width > 60 ? Math.round(time) : time);
    zoom.update(`${end(view.min)} to ${end(view.max)}`);
  }

  function wallClock(time) {
    const date = new Date(Date.parse(startedAt) + 1000 * time);
    return isNaN(date) ? "" : ` (${date.toISOString().slice(11, 21)} UTC)`;
  }

  // Every panel hears of a selection; the one that was dragged acts on it.
  let dragged = null;
  const setSelect = (plot) => {
    const { left, width } = plot.select;
    if (width > 0) {
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (plot === dragged) {
        show(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
      }
    }
  };

  parent.append(zoom.bar);
  panels.forEach((panel, index) => {
    const bottom = index === panels.length - 1;
    const empty = panel.series.every((series) => series.values.every((value) => !value));
    const keys = panel.series.length > 1 ? legend(panel.series, false) : "";
    const key = empty ? element("span", "none", "none recorded") : keys;
    const lane = parent.appendChild(element("div", "panel", element("header", "", element("h3", "", panel.title), key)));
    const plot = drawPanel(lane, seconds, panel, {
      height: (index === 0 ? 150 : 100) + (bottom ? 36 : 0),
      marked: false,
      paths: uPlot.paths.stepped({ align: 1 }),
      xScale: { range: () => [view.min, view.max] },
      xAxis: {
        incrs: TICK_SECONDS,
        space: long ? 80 : 50,
        ...(bottom
          ? { label: `Time since the start (${long ? "h:mm:ss" : "s"})`, size: 26, values: (_, times) => times.map(tick) }
          : { size: 0, values: (_, times) => times.map(() => ""), ticks: { show: false } }),
      },
      cursor: { sync: { key: "time" }, drag: { x: true, setScale: false, dist: 4 }, bind: { dblclick: () => null } },
      hooks: { setSelect: [setSelect] },
      // uPlot finds the nearest point, but a step begins at its point.
      indexAt: ({ cursor }) => Math.max(0, cursor.idx - (seconds[cursor.idx] > plot.posToVal(cursor.left, "x") ? 1 : 0)),
      describe: (at) => (plot.over.matches(":hover") ? moment(seconds[at]) + wallClock(seconds[at]) : ""),
    });
    plot.over.addEventListener("mousedown", () => (dragged = plot));
    plot.over.addEventListener("dblclick", () => show(first, last));
    plots.push(plot);
  });
  show(first, last);
}
