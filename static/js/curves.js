// Line charts that compare rules; the last line is the plan's own.
import { CONFIG, FONT, GRID, HOVER, plain, showChart } from "./plots.js";

const RIVALS = [
  { color: "#8b93a6", width: 2, dash: "dot" },
  { color: "#c98a1b", width: 2, dash: "dash" },
];
const OWN = { color: "#34459a", width: 3 };

function drawCurve(section, curve, decimalMark) {
  const plot = section.appendChild(document.createElement("div"));
  plot.className = "curve-plot";
  const lines = curve.lines.map((line, place) => ({
    x: curve.x,
    y: line.y,
    name: plain(line.name),
    mode: "lines",
    line: place === curve.lines.length - 1 ? OWN : RIVALS[place % RIVALS.length],
    hovertemplate: "%{y:,.0f}",
  }));
  const marks = {
    x: curve.marks.map((mark) => mark.x),
    y: curve.marks.map((mark) => mark.y),
    text: curve.marks.map((mark) => plain(mark.text)),
    mode: "markers+text",
    textposition: "bottom center",
    marker: { color: OWN.color, size: 11 },
    showlegend: false,
    hoverinfo: "skip",
    cliponaxis: false,
  };
  // A starved pool costs many times the rest, and would flatten the part that matters.
  const costs = curve.lines.flatMap((line) => line.y).sort((a, b) => a - b);
  const top = 1.05 * Math.min(costs.at(-1), 2 * costs[Math.floor(costs.length / 2)] || Infinity);
  const axis = { gridcolor: GRID, zeroline: false, automargin: true, fixedrange: true };
  const layout = {
    font: FONT,
    separators: decimalMark === "," ? ",." : ".,",
    margin: { t: 30, r: 16, b: 44, l: 60 },
    xaxis: { ...axis, title: { text: plain(curve.xTitle) }, dtick: Math.ceil(curve.x.at(-1) / 16) },
    yaxis: { ...axis, title: { text: plain(curve.yTitle) }, range: [0, top || 1], tickformat: ",~f" },
    legend: { orientation: "h", y: 1.1, x: 1, xanchor: "right" },
    hovermode: "x unified",
    hoverlabel: HOVER,
  };
  return Plotly.newPlot(plot, [...lines, marks], layout, CONFIG);
}

for (const section of document.querySelectorAll("[data-curves]")) {
  showChart(section, section.dataset.curves, (data) =>
    Promise.all(data.curves.map((curve) => drawCurve(section, curve, data.decimalMark))),
  );
}
