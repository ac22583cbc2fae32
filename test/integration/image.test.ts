import { afterAll, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder, serve } from "../support/processes.js";
import { nodeFolder, sh } from "./shell.js";

afterAll(cleanUp);

test("the compose file is valid, and requires a key", async () => {
  await sh("docker-compose config -q", { env: { ADM_API_KEY: "key" } });
  expect(await sh("! docker-compose config -q 2>&1", { env: { ADM_API_KEY: "" } })).toContain("Set ADM_API_KEY");
});

// With buildah, which needs no engine. The container shares this machine's network, so it is kept on loopback.
test("the image builds, runs as a user, keeps its database on the volume and passes its health check", async () => {
  const store = scratchFolder();
  const env = {
    BUILDAH_ISOLATION: "chroot",
    BUILDAH_FORMAT: "docker",
    CONTAINERS_STORAGE_CONF: `${store}/storage.conf`,
  };
  await sh(
    `printf '[storage]\\ndriver = "vfs"\\ngraphroot = "%s/graph"\\nrunroot = "%s/run"\\n' ${store} ${store} > ${store}/storage.conf`,
  );
  await sh(`.ci/base-image ${await nodeFolder(24, scratchFolder())}`, { env });
  await sh("buildah build --pull-never --build-arg NODE_IMAGE=localhost/adm-base --tag localhost/adm .", { env });
  const { config } = JSON.parse(await sh("buildah inspect --type image localhost/adm", { env })).Docker;
  expect(config).toMatchObject({ User: "node", Volumes: { "/data": {} }, Entrypoint: ["adm"], Cmd: ["serve"] });

  const container = (await sh("buildah from --pull-never localhost/adm", { env })).trim();
  const inside = (...settings) => [
    "buildah",
    "run",
    ...settings.flatMap((setting) => ["--env", setting]),
    container,
    "--",
  ];
  expect(await sh(`! ${inside().join(" ")} adm serve 2>&1`, { env })).toContain("Set ADM_API_KEY");

  // The shell notes its process id and becomes the server, so that the server itself can be told to stop.
  const program = [
    ...inside("ADM_HOST=127.0.0.1", "ADM_API_KEY=key"),
    "sh",
    "-c",
    'echo $$ > /data/pid && exec adm "$@"',
    "sh",
  ];
  const server = await serve([], { program, env });
  try {
    const call = async (method, path, body) =>
      (await server.call(method, path, body, { authorization: "Bearer key" })).body;
    let session = await call("POST", "/v1/sessions", { ...unitBox(2), stop: { maxIterations: 5 } });
    while (session.preference) {
      const [level] = session.preference.aspiration;
      session = await call("PUT", `/v1/sessions/${session.id}/iterations/${session.preference.iteration}`, {
        solutions: [[level, 1 - level]],
      });
    }
    expect(session).toMatchObject({ completedIterations: 5, best: { objectives: [0.5, 0.5] } });
    expect(
      (await fetch(`${server.url}/sessions/${session.id}`, { headers: { authorization: "Bearer key" } })).status,
    ).toBe(200);
    const healthCheck = config.Healthcheck.Test.slice(1).map((word) => JSON.stringify(word));
    await sh([...inside(`ADM_PORT=${new URL(server.url).port}`), ...healthCheck].join(" "), { env });
    await sh(`${inside().join(" ")} adm backup /data/copy.sqlite`, { env });
    expect(await sh(`${inside().join(" ")} stat -c %U /data/adm.sqlite /data/copy.sqlite`, { env })).toBe(
      "node\nnode\n",
    );
  } finally {
    await sh(`${inside().join(" ")} sh -c 'kill "$(cat /data/pid)"'`, { env });
    await server.stop(0);
  }
});
