// One uPlot chart with its legend and readout, from a Plot.Panel; and the charts against packet rate.

const DASH = [5, 4];

/** Corners of each pen's marker, on a unit circle's scale. The first pen's is a circle. */
const MARKERS = [
  null,
  [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
  [[0, -1.25], [1.15, 0.85], [-1.15, 0.85]],
  [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
  [[0, 1.25], [1.15, -0.85], [-1.15, -0.85]],
  [[-1, -1], [1, 1], [-1, 1], [1, -1]],
];

/** Run when the colours change, since a canvas does not follow the style sheet. */
const repaints = [];

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Resolves one of the style sheet's colours for the current theme. */
function colour(name, opacity = 1) {
  const probe = document.body.appendChild(element("i", ""));
  probe.style.color = `var(--${name})`;
  const channels = getComputedStyle(probe).color.match(/[\d.]+/g).slice(0, 3);
  probe.remove();
  return `rgba(${channels},${opacity})`;
}

function figure(value) {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", digits);
}

function compact(value) {
  return value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 }).replace("K", "k");
}

function strokeOf(series) {
  return colour(series.neutral ? "muted" : `pen-${series.pen}`, series.style === "envelope" ? 0.45 : 1);
}

function fillOf(series) {
  const opacity = { area: 0.35, envelope: 0.16 }[series.style];
  return opacity ? colour(`pen-${series.pen}`, opacity) : null;
}

function widthOf(series) {
  return { area: 1.25, envelope: 1, dashed: 1.5, line: 1.75, points: 0 }[series.style];
}

/** Filled markers are small and hollow ones large, so that both show where two values agree. */
function drawMarker(context, series, x, y, scale) {
  const hollow = series.style !== "line";
  const radius = (hollow ? 6 : 3) * scale;
  const corners = MARKERS[series.pen];
  context.beginPath();
  if (corners) {
    corners.forEach(([dx, dy]) => context.lineTo(x + dx * radius, y + dy * radius));
    context.closePath();
  } else {
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
  context.setLineDash([]);
  context.lineWidth = 1.25 * scale;
  context.strokeStyle = context.fillStyle = strokeOf(series);
  context.stroke();
  if (!hollow) {
    context.fill();
  }
}

function swatch(series, marked) {
  const canvas = Object.assign(element("canvas", ""), { width: 56, height: 32 });
  const context = canvas.getContext("2d");
  const paint = () => {
    const fill = fillOf(series);
    context.clearRect(0, 0, 56, 32);
    context.strokeStyle = strokeOf(series);
    context.lineWidth = 2 * widthOf(series);
    context.setLineDash(series.style === "dashed" ? DASH.map((length) => 2 * length) : []);
    if (fill) {
      context.fillStyle = fill;
      context.fillRect(2, 6, 52, 20);
      context.strokeRect(2, 6, 52, 20);
    } else if (widthOf(series) > 0) {
      context.stroke(new Path2D("M0 16H56"));
    }
    if (marked) {
      drawMarker(context, series, 28, 16, 2);
    }
  };
  paint();
  repaints.push(paint);
  return canvas;
}

function legend(allSeries, marked) {
  return element("ul", "legend", ...allSeries.map((series) => element("li", "", swatch(series, marked), series.label)));
}

function axis(options) {
  const family = getComputedStyle(document.body).fontFamily;
  const rule = { stroke: () => colour("rule"), width: 1 };
  return {
    font: `12px ${family}`,
    labelFont: `12px ${family}`,
    labelSize: 18,
    stroke: () => colour("muted"),
    grid: rule,
    ticks: { ...rule, size: 4 },
    gap: 3,
    ...options,
  };
}

function markers(series) {
  return (plot, index) => {
    plot.ctx.save();
    series.values.forEach((value, i) => {
      if (value !== null) {
        const x = plot.valToPos(plot.data[0][i], "x", true);
        drawMarker(plot.ctx, series, x, plot.valToPos(value, plot.series[index].scale, true), uPlot.pxRatio);
      }
    });
    plot.ctx.restore();
    return false;
  };
}

/** A uPlot plugin: a box beside the cursor with the values under it. */
function readout(panel, how) {
  const heading = element("div", "");
  const values = panel.series.map(() => element("b", ""));
  const rows = panel.series.map((series, i) => element("div", "", swatch(series, how.marked), series.label, values[i]));
  const box = Object.assign(element("div", "readout", heading, ...rows), { hidden: true });
  const setCursor = (plot) => {
    box.hidden = plot.cursor.idx == null || plot.cursor.left < 0;
    if (box.hidden) {
      return;
    }
    const at = how.indexAt(plot);
    heading.textContent = how.describe(at, plot);
    panel.series.forEach((series, i) => {
      values[i].textContent = series.values[at] === null ? "no data" : `${figure(series.values[at])} ${panel.unit}`;
    });
    const right = plot.cursor.left + 12;
    const fits = right + box.offsetWidth <= plot.over.clientWidth;
    box.style.left = `${fits ? right : Math.max(-plot.over.offsetLeft, right - 24 - box.offsetWidth)}px`;
  };
  return { hooks: { init: (plot) => plot.over.append(box), setCursor } };
}

/**
 * Draws a panel at the end of `parent`. `how` holds what differs between kinds of chart: height, marked, paths,
 * xScale, xAxis, cursor, hooks, indexAt(plot) and describe(index, plot).
 */
function drawPanel(parent, xs, panel, how) {
  const place = parent.appendChild(element("div", "canvas"));
  place.setAttribute("role", "img");
  place.setAttribute("aria-label", `${panel.title}, in ${panel.unit}`);
  const size = () => ({ width: place.clientWidth, height: how.height });
  const range = (_, least, most) => [
    least < 0 ? uPlot.rangeNum(least, 0, 0.05, true)[0] : 0,
    Math.max(panel.reach, most > 0 ? most * 1.04 : 0) || 1,
  ];
  const series = panel.series.map((one) => ({
    label: one.label,
    stroke: () => strokeOf(one),
    fill: () => fillOf(one),
    width: widthOf(one),
    dash: one.style === "dashed" ? DASH.map((length) => length * uPlot.pxRatio) : undefined,
    paths: one.style === "points" ? () => null : how.paths,
    points: { show: how.marked ? markers(one) : false },
  }));
  const yAxis = axis({ label: panel.unit, size: 44, space: 26, values: (_, ticks) => ticks.map(compact) });
  const options = {
    ...size(),
    padding: [10, 26, how.xAxis.size ? 0 : 8, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, ...how.cursor },
    scales: { x: { time: false, ...how.xScale }, y: { range } },
    axes: [axis(how.xAxis), yAxis],
    series: [{}, ...series],
    plugins: [readout(panel, how)],
    hooks: how.hooks,
  };
  const plot = new uPlot(options, [xs, ...panel.series.map((one) => one.values)], place);
  new ResizeObserver(() => plot.setSize(size())).observe(place);
  repaints.push(() => plot.redraw(false));
  return plot;
}

/** Draws a RateChart.Data. Rates mostly double from one to the next, so the axis is logarithmic if it can be. */
function drawRates(parent, { ratesPps, overlay, panel }) {
  const [first, last] = [ratesPps[0], ratesPps.at(-1)];
  const logarithmic = first > 0;
  const lines = panel.series.filter((series) => series.style !== "points");
  const hollow = { label: `hollow: ${overlay}`, pen: 0, style: "points", neutral: true };
  parent.append(legend(lines.length < panel.series.length ? [...lines, hollow] : lines, true));
  drawPanel(parent, ratesPps, panel, {
    height: 250,
    marked: true,
    paths: uPlot.paths.linear(),
    xScale: logarithmic
      ? { distr: 3, range: () => [first / 1.15, last * 1.15] }
      : { range: () => [-0.04 * last, 1.04 * last + 1] },
    xAxis: {
      label: `Offered rate (1000 packets/s${logarithmic ? ", log scale" : ""})`,
      size: 30,
      gap: 6,
      splits: () => ratesPps,
      filter: (plot, rates) => {
        let free = -Infinity;
        return rates.map((rate) => {
          const x = plot.valToPos(rate, "x");
          return x < free ? null : ((free = x + 26), rate);
        });
      },
      values: (_, rates) => rates.map((rate) => (rate === null ? "" : figure(rate / 1000))),
    },
    cursor: { drag: { x: false } },
    indexAt: (plot) => plot.cursor.idx,
    describe: (index) => `At ${figure(ratesPps[index])} packets/s`,
  });
}
