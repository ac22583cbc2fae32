import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder, serve } from "../support/processes.js";
import { nodeFolder, sh } from "./shell.js";

afterAll(cleanUp);

test("the compose file is valid, and requires a key", async () => {
  const env = { ADM_API_KEY: "key", ADM_PUBLIC_URL: "https://lab.example/adm" };
  expect(await sh("docker-compose config", { env })).toContain("ADM_PUBLIC_URL: https://lab.example/adm");
  expect(await sh("! docker-compose config -q 2>&1", { env: { ADM_API_KEY: "" } })).toContain("Set ADM_API_KEY");
});

// With buildah, which needs no engine. The container shares this machine's network, so it is kept on loopback.
describe("the image", () => {
  const store = scratchFolder();
  const env = {
    BUILDAH_ISOLATION: "chroot",
    BUILDAH_FORMAT: "docker",
    CONTAINERS_STORAGE_CONF: `${store}/storage.conf`,
  };
  const KEY = { authorization: "Bearer key" };
  let [config, container] = [{}, ""];

  beforeAll(async () => {
    await sh(
      `printf '[storage]\\ndriver = "vfs"\\ngraphroot = "%s/graph"\\nrunroot = "%s/run"\\n' ${store} ${store} > ${store}/storage.conf`,
    );
    await sh(`.ci/base-image ${await nodeFolder(24, scratchFolder())}`, { env });
    await sh("buildah build --pull-never --build-arg NODE_IMAGE=localhost/adm-base --tag localhost/adm .", { env });
    ({ config } = JSON.parse(await sh("buildah inspect --type image localhost/adm", { env })).Docker);
    container = (await sh("buildah from --pull-never localhost/adm", { env })).trim();
  });

  const inside = (...options) => ["buildah", "run", ...options, container, "--"];
  const shInside = (command, ...options) => sh(`${inside(...options).join(" ")} ${command}`, { env });
  const asRoot = (command) => shInside(`sh -c '${command}'`, "--user=root");
  const healthCheck = (...options) =>
    shInside(
      config.Healthcheck.Test.slice(1)
        .map((word) => JSON.stringify(word))
        .join(" "),
      ...options,
    );
  const complaint = (...options) =>
    sh(`! ${[...inside(...options), ...config.Entrypoint].join(" ")} serve 2>&1`, { env });

  async function withServer(options, use) {
    // The shell notes its process id and becomes the server, so that the server itself can be told to stop.
    const shell = ["sh", "-c", 'echo $$ > /data/pid && exec "$@"', "sh"];
    const settings = ["--env=ADM_HOST=127.0.0.1", "--env=ADM_API_KEY=key", ...options];
    const server = await serve([], { program: [...inside(...settings), ...shell, ...config.Entrypoint], env });
    try {
      return await use(async (method, path, body) => (await server.call(method, path, body, KEY)).body, server.url);
    } finally {
      await shInside(`sh -c 'kill "$(cat /data/pid)"'`);
      await server.stop(0);
    }
  }

  test("runs as a user, needs a key, keeps its database on the volume and passes its health check", async () => {
    expect(config).toMatchObject({ User: "node", Volumes: { "/data": {} }, Cmd: ["serve"] });
    expect(await complaint()).toContain("Set ADM_API_KEY");
    await withServer([], async (call, url) => {
      let session = await call("POST", "/v1/sessions", { ...unitBox(2), stop: { maxIterations: 5 } });
      while (session.preference) {
        const [level] = session.preference.aspiration;
        session = await call("PUT", `/v1/sessions/${session.id}/iterations/${session.preference.iteration}`, {
          solutions: [[level, 1 - level]],
        });
      }
      expect(session).toMatchObject({ completedIterations: 5, best: { objectives: [0.5, 0.5] } });
      expect((await fetch(`${url}/sessions/${session.id}`, { headers: KEY })).status).toBe(200);
      await healthCheck(`--env=ADM_PORT=${new URL(url).port}`);
    });
    expect(await shInside("stat -c %U /data/adm.sqlite")).toBe("node\n");
  });

  test("with an empty ADM_PORT, checks its health on the server's default port", async () => {
    // The address is printed and not fetched, since port 8080 of this machine is not the test's.
    await shInside(`sh -c 'echo "fetch = async (url) => (console.log(url), { ok: true })" > /data/print.cjs'`);
    const options = ["--env=ADM_PORT=", "--env=NODE_OPTIONS=--require=/data/print.cjs"];
    expect(await healthCheck(...options)).toBe("http://127.0.0.1:8080/health\n");
  });

  test("carries on from a backup that root has copied in, or says what is in the way", async () => {
    const { id } = await withServer([], async (call) => {
      const session = await call("POST", "/v1/sessions", unitBox(2));
      await shInside("adm backup /data/copy.sqlite");
      return session;
    });
    const restored = "--env=ADM_DB=/data/restored.sqlite";
    await asRoot("install -m 600 copy.sqlite restored.sqlite");
    expect(await complaint(restored)).toMatch(/belongs to another user.*chown/);
    await asRoot("chmod 644 restored.sqlite && install -o node copy.sqlite restored.sqlite-wal");
    expect(await complaint(restored)).toContain("restored.sqlite-wal is left from an earlier database");
    await shInside("rm restored.sqlite-wal");
    const send = (call) => call("PUT", `/v1/sessions/${id}/iterations/1`, { solutions: [[0.5, 0.5]] });
    expect(await withServer([restored], send)).toMatchObject({ completedIterations: 1 });
    expect(await shInside("sh -c 'stat -c %U:%n restored*'")).toBe("node:restored.sqlite\n");
  });
});
