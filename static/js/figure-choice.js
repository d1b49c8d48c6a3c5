// Draws the one of several figures that the reader chooses by name.
import { draw } from "./figures.js";
import { showChart } from "./plots.js";

for (const section of document.querySelectorAll("[data-choice]")) {
  showChart(section, section.dataset.choice, ({ figures, names, separators }) => {
    const select = section.querySelector("select");
    const show = () => draw(section.querySelector(".plot"), figures[select.selectedIndex], separators);
    select.append(...names.map((name) => new Option(name)));
    select.addEventListener("change", show);
    return show();
  });
}
