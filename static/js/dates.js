// A date is typed in the plant's style. The browser's calendar opens from a button, or Alt + ↓.

const SEPARATOR = /[-./]/;

function toIso(text, pattern) {
  const [names, parts] = [pattern, text.trim()].map((written) => written.split(SEPARATOR));
  const part = (name) => (parts[names.indexOf(name)] ?? "").padStart(name.length, name === "yyyy" ? "20" : "0");
  return ["yyyy", "mm", "dd"].map(part).join("-");
}

function openCalendar(day) {
  const [text, picker] = ["text", "date"].map((type) => day.querySelector(`input[type=${type}]`));
  const pattern = day.querySelector("[data-calendar]").dataset.calendar;
  picker.value = toIso(text.value, pattern);
  picker.onchange = () => {
    const [yyyy, mm, dd] = picker.value.split("-");
    text.value = picker.value && pattern.replace("yyyy", yyyy).replace("mm", mm).replace("dd", dd);
    text.dispatchEvent(new Event("input", { bubbles: true }));
    text.focus();
  };
  picker.showPicker();
}

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-calendar]")) openCalendar(event.target.closest(".day"));
});

document.addEventListener("keydown", (event) => {
  const day = event.target.closest(".day");
  if (day && event.altKey && event.key === "ArrowDown") openCalendar(day);
});
