// The table editor: one form at a time opens under its row, and rows can be chosen for deletion.

const listing = document.getElementById("listing");
const openForm = () => listing.querySelector("tr.editing form");

function closeForm() {
  const row = openForm()?.closest("tr");
  const opener = row?.previousElementSibling?.querySelector("[data-edit]");
  row?.remove();
  return opener ?? document.getElementById("add-row");
}

function mayDiscard() {
  return !openForm()?.hasAttribute("data-changed") || confirm(listing.dataset.discard);
}

function showSelection() {
  const count = listing.querySelectorAll("input[name=row]:checked").length;
  document.getElementById("deletion").hidden = count === 0;
  document.getElementById("chosen-count").textContent = count;
}

listing.addEventListener("click", (event) => {
  if (event.target.closest("[data-cancel]")) closeForm().focus();
  const isOnControl = event.target.closest("a, button, input, .tight");
  if (!isOnControl && getSelection().isCollapsed) {
    event.target.closest("tr[id]")?.querySelector("[data-edit]")?.click();
  }
});

listing.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && openForm() && mayDiscard()) closeForm().focus();
});

listing.addEventListener("change", (event) => {
  if (event.target.id === "choose-all") {
    for (const box of listing.querySelectorAll("input[name=row]")) box.checked = event.target.checked;
  }
  if (event.target.type === "checkbox") showSelection();
});

// Any other request of the list would replace the open form or open a second one.
document.addEventListener("htmx:beforeRequest", (event) => {
  if (event.detail.elt === openForm() || event.detail.elt.matches(".next-step")) return;
  if (mayDiscard()) closeForm();
  else event.preventDefault();
});

// Blank filters, and the patterns of dates, would only clutter the address.
const isClutter = ([name, value]) => value === "" || name.endsWith("_pattern");
document.getElementById("query").addEventListener("htmx:configRequest", (event) => {
  for (const [name] of [...event.detail.formData].filter(isClutter)) event.detail.formData.delete(name);
});

document.addEventListener("htmx:load", (event) => {
  if (!event.target.matches("tr.editing")) return;
  event.target.scrollIntoView({ block: "nearest" });
  const faulty = event.target.querySelector("[aria-invalid=true]");
  (faulty ?? event.target.querySelector("input:not([type=hidden]), select")).focus();
});

// The list as the toolbar now asks for it. A new row is at the end, unless the list is sorted.
function listAddress(isNew) {
  const query = [...new FormData(document.getElementById("query"))].filter((field) => !isClutter(field));
  const parameters = new URLSearchParams(query);
  const page = isNew && !parameters.has("sort") ? "last" : new URLSearchParams(location.search).get("page");
  if (page) parameters.set("page", page);
  return `${location.pathname}?${parameters}`;
}

document.addEventListener("rows-saved", async (event) => {
  const { id, isNew, again } = event.detail;
  const ticked = [...listing.querySelectorAll("input[name=row]:checked")].map((box) => box.value);
  closeForm();
  history.replaceState(history.state, "", listAddress(isNew));
  await htmx.ajax("GET", location.href, { source: listing, target: listing, swap: "innerHTML" });
  for (const box of listing.querySelectorAll("input[name=row]")) box.checked = ticked.includes(box.value);
  showSelection();
  const row = document.getElementById(`row-${id}`);
  row?.classList.add("saved");
  if (again) document.getElementById("add-row").click();
  else row?.querySelector("[data-edit]").focus();
});
