import { parseHTML } from "linkedom";

/** A browser without scripts, over an app's `inject`. It keeps cookies by their path, and follows redirects. */
export function openBrowser({ app }, headers = {}) {
  const cookies = new Map();
  const seen = [];

  async function load(url, fields) {
    const [path] = url.split("?");
    const sent = [...cookies.values()].filter((cookie) => `${path}/`.startsWith(`${cookie.path}/`));
    const response = await app.inject({
      method: fields ? "POST" : "GET",
      url,
      headers: { ...headers, cookie: sent.map(({ name, value }) => `${name}=${value}`).join("; ") },
      payload: fields && String(new URLSearchParams(fields)),
    });
    seen.push({ url, headers: response.headers, body: response.body });
    for (const cookie of response.cookies) {
      if (cookie.maxAge === 0) cookies.delete(cookie.name + cookie.path);
      else cookies.set(cookie.name + cookie.path, cookie);
    }
    return response.statusCode === 303 ? load(response.headers.location) : pageOf(url, response);
  }

  function pageOf(url, { statusCode, headers, body }) {
    const { document } = parseHTML(body);
    const all = (selector) => [...document.querySelectorAll(selector)];
    const texts = (selector) => all(selector).map(({ textContent }) => textContent.replace(/[ \n]+/g, " ").trim());
    const fields = Object.fromEntries([
      ...all("input[name]:not([type=radio]), input[checked]").map((input) => [input.name, input.getAttribute("value")]),
      ...all("select").map((select) => [select.name, select.querySelector("[selected]")?.getAttribute("value") ?? ""]),
      ...all("textarea").map((area) => [area.name, area.textContent.replace(/^\n/, "")]),
    ]);
    return {
      ...{ url, status: statusCode, headers, body, all, texts, fields },
      heading: texts("h1")[0],
      /** Sends the form as it stands, with these changes. A page can be sent again, like a tab that was left open. */
      submit: (changes = {}) => load(all("form")[0].getAttribute("action"), { ...fields, ...changes }),
      follow: (text) =>
        load(
          all("a")
            .find(({ textContent }) => textContent.includes(text))
            .getAttribute("href"),
        ),
      reload: () => load(url),
    };
  }

  /** Consents, reads the problem, and gives the first page of the first task. */
  async function begin(link) {
    const consent = await load(new URL(link, "http://localhost").href.replace(/^\w+:\/\/[^/]+/, ""));
    return (await consent.submit({ consent: "yes" })).submit();
  }

  return { load, begin, cookies, seen };
}

/** Answers that fit whatever form the page has. */
export function usualAnswers({ all, texts }) {
  const first = (selector) => Object.fromEntries(all(selector).map(({ name }) => [name, "0"]));
  // The goal with the shortest bar is to improve.
  const bars = all("[name=favourite][value='0'] ~ .levels rect").map((bar) =>
    Number.parseFloat(bar.getAttribute("width")),
  );
  const classes = all("[value=keep]").map(({ name }, axis) => [
    name,
    axis === bars.indexOf(Math.min(...bars)) ? "improve" : "free",
  ]);
  return {
    ...first("[name=favourite], [name=option], .question [type=radio]"),
    ...Object.fromEntries(classes),
    ...Object.fromEntries(all("select").map(({ name }, index) => [name, String(index + 1)])),
    ...Object.fromEntries(all(".scale input").map(({ name }) => [name, "5"])),
    ...(texts("h1")[0] === "Pick your final solution" && { finish: "yes" }),
  };
}

/** Answers and waits until the page has this heading, or asks for nothing more. */
export async function playUntil(start, heading) {
  let page = start;
  while (page.heading !== heading && page.all("#step, #waiting").length > 0) {
    page = await (page.all("#waiting").length > 0 ? page.reload() : page.submit(usualAnswers(page)));
    if (page.status !== 200) throw new Error(page.texts("main")[0]);
  }
  return page;
}
