// A change that republishes may take some seconds. This says so, and keeps it from being sent twice.

addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (document.body.hasAttribute("aria-busy")) return event.preventDefault();
  document.body.setAttribute("aria-busy", "true");
  if (event.submitter) event.submitter.textContent = "Publishing…";
});
addEventListener("pageshow", (event) => event.persisted && location.reload());
