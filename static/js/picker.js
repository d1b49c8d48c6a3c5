// A chart with several views, of which the reader picks one: a day, a product, some work centres.
import { draw } from "./figures.js";
import { showChart } from "./plots.js";

function swatch({ marker, line }) {
  const box = document.createElement("span");
  box.className = "swatch";
  if (line) {
    Object.assign(box.style, { height: "0", verticalAlign: "3px", borderTop: `2px ${line.dash ? "dashed" : "solid"} ${line.color}` });
  } else if (marker.pattern) {
    const stripes = (angle) => `repeating-linear-gradient(${angle}deg, #fff 0 1px, transparent 1px 5px)`;
    box.style.background = [...(marker.pattern.shape === "x" ? [45, 135] : [135]).map(stripes), marker.color].join();
  } else {
    box.style.background = marker.color;
  }
  return box;
}

// Names come escaped for Plotly, and the legend is not Plotly's.
const asText = (name) => name.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

// Figures that hold the same series leave their legend to this one.
function showLegend(legend, figures) {
  const traces = figures.filter(({ layout, traces }) => !layout.showlegend && traces.length > 1).flatMap((figure) => figure.traces);
  const named = new Map(traces.filter((trace) => trace.name && trace.showlegend !== false).map((trace) => [trace.name, trace]));
  legend.replaceChildren();
  for (const [name, trace] of named) legend.appendChild(document.createElement("li")).append(swatch(trace), asText(name));
}

for (const section of document.querySelectorAll("[data-views]")) {
  showChart(section, section.dataset.views, ({ views, first, separators }) => {
    const [select, area] = [section.querySelector("select"), section.querySelector(".plots")];
    select.append(...views.map(({ label }) => new Option(label)));
    select.selectedIndex = first;
    select.parentElement.hidden = views.length < 2;

    function show() {
      const { figures } = views[select.selectedIndex];
      for (const plot of area.children) Plotly.purge(plot);
      const plots = figures.map(() => document.createElement("div"));
      area.replaceChildren(...plots);
      showLegend(section.querySelector(".legend"), figures);
      return Promise.all(figures.map((figure, place) => draw(plots[place], structuredClone(figure), separators)));
    }

    select.addEventListener("change", show);
    for (const button of section.querySelectorAll("[data-step]")) {
      button.addEventListener("click", () => {
        select.selectedIndex = (select.selectedIndex + Number(button.dataset.step) + views.length) % views.length;
        show();
      });
    }
    return show();
  });
}
