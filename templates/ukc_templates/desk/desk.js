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

document.querySelector("[aria-invalid]")?.focus();
