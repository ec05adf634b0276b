// The review page works by links and forms alone. This adds the keyboard, and changes cell without a reload.

const grid = document.getElementById("grid");
const panel = document.getElementById("panel");
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const links = [...(grid?.querySelectorAll("a") ?? [])];
const subjectOf = (address) => {
  const query = new URL(address, location.href).searchParams;
  return query.get("cell") ?? query.get("finding");
};
let loading = null;

function center(box, element) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  box.scrollBy(
    inner.left + inner.width / 2 - outer.left - outer.width / 2,
    inner.top + inner.height / 2 - outer.top - outer.height / 2,
  );
}

function isInSight(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return document.elementFromPoint(left + width / 2, top + height / 2) === element;
}

// The table is one stop for the Tab key, not thousands.
function rove(link) {
  for (const other of grid.querySelectorAll('[tabindex="0"]')) other.tabIndex = -1;
  link.tabIndex = 0;
}

function readyPanel() {
  const marked = panel.querySelector(".source mark");
  if (marked && marked.offsetWidth < panel.offsetWidth / 2) center(marked.closest(".source"), marked);
  const by = document.getElementById("field-by");
  if (by && !by.value) by.value = localStorage.getItem("by") ?? "";
}

async function choose(link) {
  const subject = subjectOf(link.href);
  for (const other of grid.querySelectorAll("[aria-current]")) other.removeAttribute("aria-current");
  // Rows that share a printed cell all show it.
  for (const other of links) if (other.search === link.search) other.setAttribute("aria-current", "true");
  rove(link);
  history.replaceState(null, "", link.href);
  for (const view of document.querySelectorAll("#views a")) {
    const query = new URLSearchParams(link.search);
    query.delete("view");
    if (new URLSearchParams(view.search).has("view")) query.set("view", "printed");
    view.search = query;
  }
  // The form on show is still the last cell's.
  panel.inert = true;
  loading?.abort();
  loading = new AbortController();
  try {
    const response = await fetch(`${link.href}&panel=1`, { signal: loading.signal });
    if (!response.ok) throw new Error(`${subject}: ${response.status}`);
    panel.innerHTML = await response.text();
  } catch (error) {
    if (error.name !== "AbortError") location.reload();
    return;
  }
  panel.inert = false;
  panel.scrollTop = 0;
  document.getElementById("spoken").textContent = document.getElementById("subject").innerText;
  readyPanel();
}

function neighbor(link, [down, across]) {
  const cell = link.closest("th, td");
  if (across) {
    const row = [...cell.parentElement.querySelectorAll("a")];
    return row[row.indexOf(link) + across];
  }
  const { left, right } = cell.getBoundingClientRect();
  const rows = [...cell.closest("table").rows];
  for (let index = cell.parentElement.rowIndex + down; rows[index]; index += down) {
    const found = [...rows[index].querySelectorAll("a")].find((other) => {
      const box = other.getBoundingClientRect();
      return box.left < right && box.right > left;
    });
    if (found) return found;
  }
  const table = down > 0 ? cell.closest("table").nextElementSibling : cell.closest("table").previousElementSibling;
  return [...(table?.querySelectorAll("tbody tr > :first-child a") ?? [])].at(down > 0 ? 0 : -1);
}

document.addEventListener("click", (event) => {
  const clicked = event.target.closest("#grid a, .plot a");
  if (!clicked || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const subject = subjectOf(clicked.getAttribute("href"));
  const link = links.includes(clicked) ? clicked : links.find((other) => subjectOf(other.href) === subject);
  if (!link) return;
  event.preventDefault();
  link.focus();
  choose(link);
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  if (key === "escape") {
    document.querySelector(".menu").open = false;
    grid?.querySelector('[tabindex="0"]')?.focus();
  } else if (event.target.closest("input, select, textarea")) {
    return;
  } else if (STEPS[event.key] && event.target.closest("#grid a")) {
    const link = neighbor(event.target, STEPS[event.key]);
    link?.focus();
    if (link) choose(link);
  } else if (key === "e") {
    const field = panel.querySelector("#decision input:not([type=hidden], [name=by])");
    field?.focus();
    field?.select();
  } else if (key === "n" || key === "p") {
    const step = panel.querySelector(`[data-key="${key}"]`);
    if (step) location.assign(step.href);
  } else {
    return;
  }
  event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.hasAttribute("aria-busy")) return event.preventDefault();
  form.setAttribute("aria-busy", "true");
  localStorage.setItem("by", form.elements.by.value);
  if (event.submitter) event.submitter.textContent = "Publishing…";
});

// A page brought back by the Back button may show a value that has been corrected since.
addEventListener("pageshow", (event) => event.persisted && location.reload());

if (links.length) {
  for (const link of links) link.tabIndex = -1;
  const chosen = grid.querySelector("[aria-current]");
  rove(chosen ?? links[0]);
  if (chosen && !isInSight(chosen)) center(grid, chosen);
  if (!panel.querySelector("[autofocus]")) chosen?.focus({ preventScroll: true });
}
readyPanel();
