// Rows from a spreadsheet, pasted anywhere on a table's page. They go on to the import's preview.

const dialog = document.getElementById("paste");
const form = dialog.querySelector("form");

document.getElementById("paste-rows").addEventListener("click", () => dialog.showModal());
dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());

// A field keeps what is pasted into it.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const isInField = event.target.closest?.("textarea, input:not([type=checkbox], [type=radio])");
  if (isInField || !text.trim()) return;
  event.preventDefault();
  form.elements.rows.value = text;
  if (!dialog.open) dialog.showModal();
  form.querySelector(".primary").focus();
});

// As a file, which may be far larger than a field.
form.addEventListener("formdata", ({ formData }) => {
  formData.set("rows", new Blob([form.elements.rows.value]), "rows.txt");
});
