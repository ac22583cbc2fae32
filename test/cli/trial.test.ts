import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { networkAddress } from "../../src/cli/kept-address.js";
import { requestFrom } from "../../src/cli/trial-definition.js";
import { cleanUp, listening, run, scratchFolder, serve, start } from "../support/processes.js";
import { bearer, joinByLink } from "../support/trials.js";

afterEach(() => {
  cleanUp();
  vi.restoreAllMocks();
});

const PILOT = "trial pilot --problem dtlz2 --methods rpm,nimbus --participants 2 --max-iterations 2".split(" ");

/** Starts the command, and gives its three links. */
async function hold(args, options) {
  const command = start(args, options);
  await vi.waitFor(() => expect(command.output.stdout + command.output.stderr).toContain("Your page"), 60_000);
  const [joinUrl, previewUrl, page] = command.output.stdout.match(/https?:\/\/[^\s…]+/g);
  return { ...command, links: { joinUrl, previewUrl, page } };
}

test("it resumes with the same links after Ctrl-C, and writes the result when the trial is full", async () => {
  const cwd = scratchFolder();
  const read = (file) => readFileSync(join(cwd, "adm-results/pilot", file), "utf8");
  const first = await hold(PILOT, { cwd });
  expect((await fetch(first.links.page)).status).toBe(200);
  expect((await fetch(first.links.page.split("?")[0])).status).toBe(401);
  const early = await joinByLink(first.links.joinUrl, "pilot");
  await early.playUntil("questions");
  first.child.kill("SIGINT");
  const stopped = await first.done;
  expect([stopped.code, JSON.parse(read("summary.json")).status]).toEqual([0, "open"]);
  expect(stopped.stdout).toMatch(/Only this computer.*--host 0\.0\.0\.0/);

  const second = await hold(PILOT, { cwd });
  expect(second.links).toEqual(first.links);
  await early.playUntil();
  await (await joinByLink(second.links.joinUrl, "pilot")).playUntil();
  const ended = await second.done;
  const summary = JSON.parse(read("summary.json"));
  expect([ended.code, summary.status, summary.habits.map(({ method }) => method)]).toEqual([0, "full", ["rpm"]]);
  expect(read("results.csv").match(/,finished,/g)).toHaveLength(4);

  const address = join(cwd, "adm-trials/pilot.sqlite-address.json");
  const { key } = JSON.parse(readFileSync(address, "utf8"));
  const files = readdirSync(join(cwd, "adm-results/pilot")).map(read).join("");
  expect(statSync(address).mode & 0o077).toBe(0);
  expect(files + ended.stdout + ended.stderr).not.toContain(key);
  expect(files).not.toContain(first.links.page.split("=")[1]);

  const again = await listening(start(/adm (serve .*)/.exec(ended.stderr)[1].split(" "), { cwd }));
  expect((await fetch(first.links.page)).status).toBe(200);
  await again.stop();
}, 120_000);

test("--close ends a trial that another terminal serves, and that one gives the result", async () => {
  const cwd = scratchFolder();
  const serving = await hold([...PILOT, "--public-url", "https://lab.example/adm", "--external-ids"], { cwd });
  expect(serving.links.joinUrl).toMatch(/^https:\/\/lab.example\/adm\/join\//);
  expect((await run(["trial", "pilot", "--close"], { cwd })).code).toBe(0);
  const { code, stdout } = await serving.done;
  expect([code, stdout.includes("Only this computer")]).toEqual([0, false]);
  expect(readFileSync(join(cwd, "adm-results/pilot/participants.csv"), "utf8")).toContain("externalId");
}, 60_000);

test("with --url it uses that server and its key, and keeps no database", async () => {
  const [cwd, env] = [scratchFolder(), { ADM_API_KEY: "the-lab's-key" }];
  const server = await serve(["--db", ":memory:"], { env });
  const serving = await hold([...PILOT, "--url", server.url], { cwd, env });
  expect((await fetch(serving.links.page)).status).toBe(200);
  await server.call("POST", "/v1/trials/pilot/close", {}, bearer(env.ADM_API_KEY));
  const { code, stdout } = await serving.done;
  expect([code, stdout.includes(env.ADM_API_KEY), readdirSync(cwd)]).toEqual([0, false, ["adm-results"]]);
}, 60_000);

test.each([
  ["--close", /no trial "pilot"/],
  ["--problem dtlz2 --methods nimbs", /nimbus/],
])("trial pilot %s is refused before any file is made", async (flags, complaint) => {
  const cwd = scratchFolder();
  const { code, stderr } = await run(["trial", "pilot", ...flags.split(" ")], { cwd });
  expect([code, existsSync(join(cwd, "adm-trials"))]).toEqual([1, false]);
  expect(stderr).toMatch(complaint);
});

function fileWith(content) {
  const file = join(scratchFolder(), "input");
  writeFileSync(file, content);
  return file;
}

test("a front, texts and questions come from files, however they were saved", () => {
  vi.spyOn(console, "error").mockImplementation(() => undefined);
  const questions = [{ id: "trust", text: "Do you trust it?", kind: "rating" }];
  const objectives = [
    { name: "yield", unit: "t" },
    { name: "cost", unit: "€" },
  ];
  const request = requestFrom({
    front: fileWith("cost;yield\r\n1,5;10\r\n2;30\r\n4;40\r\n"),
    senses: "min,max",
    consent: fileWith(Buffer.from("\ufeffSähköä. \r\n\r\nYou agree.\r\n", "utf16le")),
    questions: fileWith(`\ufeff${JSON.stringify(questions)}`),
    definition: fileWith(JSON.stringify({ objectives, participants: 5, design: "between" })),
    participants: 8,
    answers: ["rpm=classifications"],
  });
  expect(request).toMatchObject({
    ideal: [1.5, 40],
    objectives: [
      { name: "cost", sense: "min", unit: "€" },
      { name: "yield", sense: "max", unit: "t" },
    ],
    consent: "Sähköä.\n\nYou agree.",
    questions,
    participants: 8,
    design: "between",
    methods: [
      { name: "rpm", answers: "classifications", baseline: true },
      { name: "nimbus", baseline: true },
    ],
  });
});

test.each([
  [{ participants: 30 }, /repeat its whole command/],
  [{ problem: "dtlz2", answers: ["stom=comparisons"] }, /--answers takes one of the methods/],
  [{ problem: "dtlz2", consent: "absent.txt" }, /Cannot read absent.txt/],
  [{ problem: "dtlz2", consent: () => fileWith("PK\x03\x04") }, /Save it as plain text/],
  [{ problem: "dtlz2", questions: () => fileWith("How was it?") }, /must hold JSON/],
  [{ problem: "dtlz2", definition: () => fileWith("[]") }, /JSON object/],
  [
    {
      front: () => fileWith("cost,mass\n1,2\n2,1\n"),
      definition: () => fileWith('{"objectives": [{"name": "mass"}, {"name": "price"}]}'),
    },
    /the front's names, or its order/,
  ],
])("the flags %j are refused", (flags, complaint) => {
  const made = Object.entries(flags).map(([flag, value]) => [flag, typeof value === "function" ? value() : value]);
  expect(() => requestFrom(Object.fromEntries(made))).toThrow(complaint);
});

test("the link for a network has no address of the loopback, a container or an unconfigured interface", () => {
  const at = (address, internal = false) => [{ address, internal, family: address.includes(":") ? "IPv6" : "IPv4" }];
  const useless = {
    lo: at("127.0.0.1", true),
    docker0: at("172.17.0.1"),
    eth0: at("169.254.3.4"),
    eth1: at("fe80::1"),
  };
  expect(networkAddress(useless)).toBeUndefined();
  expect(networkAddress({ ...useless, wlan0: at("192.0.2.7") })).toBe("192.0.2.7");
});
