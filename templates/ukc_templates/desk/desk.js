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

// What was typed goes into this page's own address, so that the Back button brings it back.
const transitForm = document.querySelector("[data-kept-at]");
transitForm?.addEventListener("submit", () => {
  const typed = [...new FormData(transitForm)].filter(([name, text]) => text || name.startsWith("weather."));
  history.replaceState(null, "", `${transitForm.dataset.keptAt}?${new URLSearchParams(typed)}`);
});

// The board and the card refresh themselves. One that cannot must say so, or an old approval would pass for a present one.
const REFRESH_MS = 15000;
const PATIENCE_MS = 60000;
const live = document.getElementById("live");
let shownContent = live?.querySelector("#content").innerHTML;
let isRefreshing = false;
async function refresh() {
  if (isRefreshing) return;
  isRefreshing = true;
  let isStale = false;
  try {
    const answer = await fetch(live.dataset.refreshedFrom, { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
    const content = fresh.getElementById("content");
    if (content.innerHTML !== shownContent) {
      shownContent = content.innerHTML;
      if (live.querySelector("details[open]")) content.querySelector("details")?.setAttribute("open", "");
      document.getElementById("content").replaceWith(content);
    }
    document.getElementById("updated").replaceWith(fresh.getElementById("updated"));
    if (fresh.title) document.title = fresh.title;
  } catch {
    isStale = true;
  }
  document.querySelector(".stale").hidden = !isStale;
  isRefreshing = false;
}
if (live) {
  setInterval(refresh, REFRESH_MS);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  window.addEventListener("pageshow", (event) => event.persisted && refresh());
}
