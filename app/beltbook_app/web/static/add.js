// The form works alone. This takes files dropped anywhere, shows them going, and keeps them after a fault.

const form = document.getElementById("add");
const byId = (id, page = document) => page.getElementById(id);
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e5 ? 3 : 1)} MB`;

function complain(textContent) {
  byId("faults").replaceChildren(Object.assign(document.createElement("p"), { className: "notice bad", textContent }));
}

function showKnown() {
  const name = form.elements.catalog.value.trim().toLowerCase();
  byId("known").hidden = ![...byId("catalogs").options].some((option) => option.value.toLowerCase() === name);
}

function listFiles() {
  const files = [...form.elements.files.files];
  const items = files.map(({ name, size }) => `${name} (${megabytes(size)})`);
  byId("chosen").replaceChildren(...items.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  const stem = files[0]?.name.replace(/\.[^.]*$/, "") ?? "";
  form.elements.catalog.value ||= stem.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "");
  showKnown();
}

function send(event) {
  event.preventDefault();
  const bytes = [...form.elements.files.files].reduce((sum, file) => sum + file.size, 0);
  if (bytes > form.dataset.mostBytes) {
    const limit = megabytes(Number(form.dataset.mostBytes));
    return complain(`The files are ${megabytes(bytes)}, and the limit here is ${limit}. Leave out the files that hold no tables.`);
  }
  // fetch cannot tell how much has been sent.
  const request = new XMLHttpRequest();
  const buttons = form.querySelectorAll("button");
  request.open("POST", form.getAttribute("action"));
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => Object.assign(byId("sent"), { hidden: false, max: total, value: loaded });
  request.onloadend = () => {
    if (request.status === 200) return location.assign(request.responseURL);
    for (const button of buttons) button.disabled = false;
    byId("sent").hidden = true;
    const page = request.response;
    if (!page || !byId("names", page)) {
      return complain(page?.querySelector(".lead")?.textContent ?? "The files could not be sent. Drop files, not a folder.");
    }
    for (const id of ["faults", "names", "said"]) byId(id).replaceChildren(...byId(id, page).childNodes);
    byId("said").parentElement.open ||= Boolean(byId("said").querySelector("[aria-invalid]"));
    form.querySelector("[aria-invalid]")?.focus();
  };
  request.send(new FormData(form, event.submitter));
  for (const button of buttons) button.disabled = true;
}

if (form) {
  byId("drop").classList.add("listed");
  form.addEventListener("input", ({ target }) => target.name === "catalog" && showKnown());
  form.elements.files.addEventListener("change", listFiles);
  form.addEventListener("submit", send);
  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", name === "dragover");
      if (name === "drop") {
        form.elements.files.files = event.dataTransfer.files;
        listFiles();
      }
    });
  }
  showKnown();
}
