// Keeps a page current without losing the reader's place, and says so when it cannot.
const PAUSE = 2000;
const PATIENCE = 120_000;
const main = document.querySelector("main");
const notice = document.querySelector("#notice");
let shown = main.innerHTML;
let revision = "";
let confirmed = new Date();
let editedForm;

main.addEventListener("input", ({ target }) => {
  editedForm = target.form;
});

/** What the reader must do before the page can change under them, if anything. */
function hindrance() {
  if (!getSelection().isCollapsed) return "clear the selection";
  return (
    document.activeElement.matches("select, textarea, input:not([type=checkbox], [type=radio])") && "leave the field"
  );
}

function nameOf(element) {
  return (
    element.getAttribute("aria-label") ??
    element.getAttribute("download") ??
    element.getAttribute("href") ??
    element.textContent
  );
}

function show(fresh) {
  // New links may come before the one in focus, so it is found again by what it is, and by its index among those alike.
  const active = document.activeElement;
  const alike = () => [...main.querySelectorAll(active.tagName)].filter((other) => nameOf(other) === nameOf(active));
  const focused = alike().indexOf(active);
  const opened = [...main.querySelectorAll("details")].map((details) => details.open);
  const scrolled = [...main.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  shown = fresh.innerHTML;
  if (editedForm) fresh.querySelector("form")?.replaceWith(editedForm);
  main.replaceChildren(...fresh.childNodes);
  for (const [index, details] of main.querySelectorAll("details").entries()) details.open = opened[index] ?? false;
  for (const [index, box] of main.querySelectorAll(".scroll").entries()) box.scrollLeft = scrolled[index] ?? 0;
  alike()[focused]?.focus({ preventScroll: true });
}

/** Gives what keeps the page from being current, if anything does. */
async function update() {
  const response = await fetch(location.origin + location.pathname + location.search, {
    headers: { "if-none-match": revision },
    signal: AbortSignal.timeout(PATIENCE),
  });
  if (response.status === 404) return "What this page shows has been deleted from the server.";
  if (response.status >= 400) return `The server answers with error ${response.status}.`;
  if (response.ok) {
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
    if (fresh.innerHTML !== shown) {
      if (hindrance()) return `There are newer results. Updates have paused until you ${hindrance()}.`;
      show(fresh);
    }
    revision = response.headers.get("etag") ?? "";
  }
  confirmed = new Date();
  return "";
}

async function refresh() {
  const started = performance.now();
  if (!document.hidden) {
    const fault = await update().catch(() => "The server does not answer.");
    const text = fault && `${fault} The page is as it was at ${confirmed.toLocaleTimeString()}.`;
    if (notice.textContent !== text) notice.textContent = text;
  }
  // A page that is slow to make is asked for less often.
  setTimeout(refresh, Math.min(Math.max(PAUSE, 4 * (performance.now() - started)), PATIENCE));
}

setTimeout(refresh, PAUSE);
