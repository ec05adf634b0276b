// The form works without this. It adds help on the focused field, and keeps figures true when the units change.

const form = document.getElementById("job");
const measured = [...form.querySelectorAll("[data-metric]")];
const isBare = (input) => /[\d.,¼-¾⅐-⅞]$/.test(input.value.trim());

function showUnits() {
  for (const input of form.querySelectorAll(".with-unit input")) {
    input.classList.toggle("own-unit", input.value.trim() !== "" && !isBare(input));
  }
}

form.addEventListener("input", showUnits);
showUnits();

// 60 typed beside "hp" must not become 60 kW because the results are wanted in metric.
form.addEventListener("change", ({ target }) => {
  if (target.name !== "units") return;
  const former = target.value === "metric" ? "inch" : "metric";
  for (const input of measured.filter(isBare)) input.value = `${input.value.trim()} ${input.dataset[former]}`;
  showUnits();
});

form.addEventListener("focusin", ({ target }) => {
  const help = document.getElementById(`help-${target.name}`);
  if (help) document.getElementById("help").textContent = help.textContent;
});

// Blank options would only lengthen the result's address. A required blank stays, to be told of.
form.addEventListener("formdata", ({ formData }) => {
  const blanks = [...formData].filter(([name, value]) => !value && !form.elements[name].ariaRequired);
  for (const [name] of blanks) formData.delete(name);
});

const print = document.getElementById("print");
if (print) {
  print.hidden = false;
  print.addEventListener("click", () => window.print());
}

// On a phone the answer is below the form.
const answer = document.querySelector("#results .card");
if (answer && !location.hash && answer.offsetTop > form.offsetTop + form.offsetHeight) {
  document.getElementById("results").scrollIntoView();
}
