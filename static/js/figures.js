// Draws the figures that the server describes, in the pages' own style.
import { CONFIG, FONT, GRID, HOVER, showChart } from "./plots.js";

const AXIS = { gridcolor: GRID, zeroline: false, zerolinecolor: "#8b93a6", automargin: true, fixedrange: true, ticklabelstandoff: 4 };

export function draw(plot, { traces, layout }, separators) {
  const styled = {
    font: FONT,
    separators,
    height: 320,
    legend: { orientation: "h", traceorder: "normal", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    hoverlabel: HOVER,
    ...layout,
    margin: { t: 28, r: 16, b: 36, l: 50, ...layout.margin },
    xaxis: { ...AXIS, ...layout.xaxis },
    yaxis: { ...AXIS, tickformat: layout.yaxis?.type === "category" ? "" : ",~f", ...layout.yaxis },
  };
  styled.yaxis.title = { standoff: 12, ...styled.yaxis.title };
  if (layout.meta?.least_width) {
    plot.style.minWidth = `${layout.meta.least_width}px`;
    plot.parentElement.tabIndex = 0;
  }
  plot.style.height = `${styled.height}px`;
  return Plotly.newPlot(plot, traces, { ...styled, height: undefined }, CONFIG);
}

for (const section of document.querySelectorAll("[data-figures]")) {
  showChart(section, section.dataset.figures, ({ figures, separators }) => {
    // All places are made first, so that each figure is drawn at its final width.
    const plots = figures.map(() => section.querySelector(".plots").appendChild(document.createElement("div")));
    return Promise.all(figures.map((figure, place) => draw(plots[place], figure, separators)));
  });
}
