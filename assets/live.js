// Keeps a page current while its <main> is marked live, without losing the reader's focus or scroll position.
const PAUSE = 3000;
const FOCUSABLE = "a, button, select, summary, [tabindex]";
const main = document.querySelector("main");
let shown = main.innerHTML;

function show(fresh) {
  const focused = [...main.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  const opened = [...main.querySelectorAll("details")].map((details) => details.open);
  const scrolled = [...main.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  shown = fresh.innerHTML;
  main.replaceChildren(...fresh.childNodes);
  for (const [index, details] of main.querySelectorAll("details").entries()) details.open = opened[index] ?? false;
  for (const [index, box] of main.querySelectorAll(".scroll").entries()) box.scrollLeft = scrolled[index] ?? 0;
  main.querySelectorAll(FOCUSABLE)[focused]?.focus({ preventScroll: true });
}

async function refresh() {
  const started = performance.now();
  const isInUse = () => document.hidden || document.activeElement.closest("form") || !getSelection().isCollapsed;
  try {
    const response = isInUse() ? undefined : await fetch(location.origin + location.pathname + location.search);
    if (response?.status === 404) return;
    if (response?.ok && !isInUse()) {
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
      if (fresh.innerHTML !== shown) show(fresh);
      if (!fresh.hasAttribute("data-live")) return;
    }
  } catch {
    // The server may be restarting; the next attempt will tell.
  }
  // A page that is slow to make is asked for less often.
  setTimeout(refresh, Math.max(PAUSE, 5 * (performance.now() - started)));
}

setTimeout(refresh, PAUSE);
