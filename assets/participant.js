// Comforts for a participant's pages, which all work without them: sliders, a draft that survives a reload, and sending
// that outlasts a lost connection.

const DRAFT = "adm-draft";
const RETRY = 1500;
const PATIENCE = 30_000;

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const one = (selector, root = document) => root.querySelector(selector);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The chosen favourite's number and levels, if there is one. */
function favourite() {
  const chosen = one("[name=favourite]:checked");
  const levels = chosen?.closest("label").dataset.levels.split(" ").map(Number);
  return chosen && { number: Number(chosen.value) + 1, levels, card: chosen.closest("label") };
}

/** Ties a goal's slider, field and classes together. Only the person's own action ever changes an aspiration's field. */
function connectGoal(goal) {
  const [axis, best, worst, decimals] = ["goal", "best", "worst", "decimals"].map((key) => Number(goal.dataset[key]));
  const [slider, field] = [one("[type=range]", goal), one("[type=text]", goal)];
  const classes = all("[type=radio]", goal);
  const range = Math.abs(best - worst);
  const grain = 10 ** Math.max(-decimals, Math.floor(Math.log10(range)) - 2);
  const steps = Math.max(1, Math.min(100, Math.round(range / grain)));
  const shareOf = (level) => (level - worst) / (best - worst);
  const action = () => classes.find(({ checked }) => checked)?.value;
  const now = () => favourite()?.levels[axis];

  const write = (level) =>
    level
      .toFixed(decimals)
      .replace(/^-(?=[0.]+$)/, "")
      .replace(/^(-?)(\d{5,})/, (_, sign, whole) => sign + whole.replace(/\B(?=(\d{3})+$)/g, "\u202f"))
      .replace("-", "−");

  /** Only for placing the slider. The server reads the field itself. */
  function typed() {
    const text = field.value.replace(/[−–]/g, "-").replace(/[\s'’]/g, "");
    const readings = [text.replace(",", "."), text.replace(/[.,](?=\d{3}\b)/g, "").replace(",", ".")].map(
      Number.parseFloat,
    );
    const outside = (level) => Math.max(0.5, Math.abs(shareOf(level) - 0.5));
    return outside(readings[1]) < outside(readings[0]) ? readings[1] : readings[0];
  }

  function showLevel(level) {
    if (Number.isNaN(level)) return;
    slider.value = Math.round(steps * shareOf(level));
    slider.setAttribute("aria-valuetext", `${write(level)} ${goal.dataset.unit}`);
  }

  function refresh() {
    slider.hidden = classes.length > 0 && now() === undefined;
    showLevel({ improve: best, keep: now() ?? Number.NaN, free: worst }[action()] ?? typed());
  }

  /** A level on the better side of the favourite's asks for a gain, and one on the other side allows a loss. */
  function classFor(level) {
    if (write(level) === write(now())) return "keep";
    return shareOf(level) > shareOf(now()) ? "improve-until" : "worsen-until";
  }

  slider.max = steps;
  slider.addEventListener("input", () => {
    const share = slider.value / steps;
    const exact = worst + share * (best - worst);
    const level = share === 0 || share === 1 ? exact : Math.round(exact / grain) * grain;
    field.value = write(level);
    slider.setAttribute("aria-valuetext", `${field.value} ${goal.dataset.unit}`);
    for (const option of classes) option.checked = option.value === classFor(level);
  });
  field.addEventListener("input", refresh);
  for (const option of classes)
    option.addEventListener("change", () => {
      const end = { "improve-until": best, "worsen-until": worst }[option.value];
      const fits = !Number.isNaN(typed()) && now() !== undefined && classFor(typed()) === option.value;
      if (end !== undefined && now() !== undefined && !fits) field.value = write((now() + end) / 2);
      refresh();
    });
  return refresh;
}

/** Moves the star on every axis to the chosen favourite. */
function showFavourite() {
  const chosen = favourite();
  if (!chosen) return;
  const levels = all(".level", chosen.card);
  for (const [axis, goal] of all(".goal").entries()) {
    const star = one(".favourite", goal);
    star.setAttribute("x", one("rect", levels[axis]).getAttribute("width"));
    if (one("[name=option], select") === null) star.removeAttribute("display");
    const reading = one(".reading", goal);
    const level = document.createElement("span");
    level.textContent = `${one("b", levels[axis]).textContent}.`;
    reading?.replaceChildren(`Your favourite, solution ${chosen.number}, has `, level);
  }
  for (const name of all("[data-favourite-name]")) name.textContent = `, solution ${chosen.number},`;
}

/** Storage may be switched off, and then there is no draft. */
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {}
}

/** Keeps what has been entered in this tab, for as long as the same step is asked. */
function keepDraft(form) {
  const key = [form.action, form.elements.step.value, form.elements.situation.value].join(" ");
  withStorage((storage) => {
    const draft = JSON.parse(storage.getItem(DRAFT));
    if (draft?.key !== key) return storage.removeItem(DRAFT);
    for (const [name, value] of draft.fields) form.elements[name].value = value;
    one(".more :checked")?.closest("details").setAttribute("open", "");
  });
  const save = () =>
    withStorage((storage) => storage.setItem(DRAFT, JSON.stringify({ key, fields: [...new FormData(form)] })));
  form.addEventListener("input", save);
  form.addEventListener("change", save);
}

/** Asks until the server answers. A step is safe to send twice. */
async function fetchPage(address, options) {
  for (;;) {
    try {
      const response = await fetch(address, { ...options, signal: AbortSignal.timeout?.(PATIENCE) });
      if (response.status < 500) return new DOMParser().parseFromString(await response.text(), "text/html");
    } catch {}
    one("#connection").textContent =
      "The study cannot be reached just now. Nothing is lost: please keep this page open, and it will keep trying.";
    await pause(RETRY);
  }
}

function show(page) {
  document.title = page.title;
  document.body.replaceWith(page.body);
  history.replaceState(null, "", location.pathname);
  scrollTo(0, 0);
  (one(".faults") ?? one("h1"))?.focus({ preventScroll: true });
  connect();
}

async function send(event) {
  event.preventDefault();
  const { target: form, submitter } = event;
  if (form.hasAttribute("aria-busy")) return;
  const body = new URLSearchParams(new FormData(form));
  if (submitter?.name) body.set(submitter.name, submitter.value);
  form.setAttribute("aria-busy", "true");
  show(await fetchPage(form.action, { method: "POST", body }));
}

async function wait() {
  for (;;) {
    const soonest = pause(RETRY);
    const page = await fetchPage("?wait");
    if (!page.body.hasAttribute("data-waiting") || one("header", page).textContent !== one("header").textContent)
      return show(page);
    one("#connection").textContent = "";
    const advice = one("#waiting", page).textContent;
    if (one("#waiting").textContent !== advice) one("#waiting").textContent = advice;
    await soonest;
  }
}

function connect() {
  if (document.body.hasAttribute("data-waiting")) wait();
  const form = one("#step");
  // The question whether to withdraw keeps the draft, since the answer may be no.
  if (!form) return location.pathname.endsWith("/withdraw") || withStorage((storage) => storage.removeItem(DRAFT));
  keepDraft(form);
  const refreshers = [showFavourite, ...all("[data-goal]").map(connectGoal)];
  const refresh = () => {
    for (const refresher of refreshers) refresher();
  };
  form.addEventListener("change", ({ target }) => target.name === "favourite" && refresh());
  form.addEventListener("submit", send);
  one(".finish")?.addEventListener(
    "toggle",
    ({ target }) => target.open && target.scrollIntoView({ block: "nearest" }),
  );
  refresh();
}

// A page that the Back button takes from the browser's memory may be of an earlier step, or an earlier person.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
connect();
