// Conveniences only: every page works without this.
const pick = document.getElementById("pick");
for (const strip of document.querySelectorAll("[data-departure]")) {
  const title = strip.appendChild(document.createElementNS(strip.namespaceURI, "title"));
  title.textContent = `Depart at ${strip.dataset.departure.slice(11, 16)}`;
  strip.addEventListener("click", () => {
    pick.elements.departure.value = strip.dataset.departure;
    pick.submit();
  });
}

const route = document.getElementById("route");
function showSpeedsOfRoute() {
  for (const speeds of document.querySelectorAll("[data-route]")) speeds.hidden = speeds.dataset.route !== route.value;
}
if (route) {
  route.addEventListener("change", showSpeedsOfRoute);
  showSpeedsOfRoute();
}

const policy = document.getElementById("policy");
function showQuestionsOfPolicy() {
  for (const asked of document.querySelectorAll("[data-policies]")) {
    asked.hidden = !asked.dataset.policies.split(" ").includes(policy.value);
  }
}
if (policy) {
  policy.addEventListener("change", showQuestionsOfPolicy);
  showQuestionsOfPolicy();
}

const shipNames = document.getElementById("ship-names");
async function suggestShips() {
  const names = await (await fetch("/ships/names")).json();
  shipNames.replaceChildren(...names.map((name) => new Option(name)));
}
if (shipNames) document.getElementById("ship").addEventListener("focus", suggestShips, { once: true });

document.querySelector("[aria-invalid]")?.focus();

// Elsewhere in a change's form, the Enter key only previews it.
for (const field of document.querySelectorAll(".preview #reason, .preview #confirm")) {
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    document.querySelector(".preview [value=save]").click();
  });
}
