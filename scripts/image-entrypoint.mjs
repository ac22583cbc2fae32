// The image's entry point: `adm`, once the database belongs to the user that runs it.
// `docker compose cp` leaves a file to root. We cannot chown it, but /data is ours, so a copy can take its place.
import * as fs from "node:fs";

const file = process.env.ADM_DB || "adm.sqlite";

function isForeign(path) {
  try {
    fs.accessSync(path, fs.constants.R_OK | fs.constants.W_OK);
    return false;
  } catch ({ code }) {
    return code === "EACCES" && fs.statSync(path).uid !== process.getuid();
  }
}

function adopt(path) {
  const partial = `${path}.partial`;
  fs.rmSync(partial, { force: true });
  try {
    fs.copyFileSync(path, partial);
    fs.chmodSync(partial, fs.statSync(path).mode | 0o600);
    fs.appendFileSync(partial, "", { flush: true });
    fs.renameSync(partial, path);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

function refuse(message) {
  console.error(`adm: ${message}`);
  process.exit(1);
}

if (process.argv[2] === "serve" && fs.existsSync(file) && isForeign(file)) {
  const [log, index] = [`${file}-wal`, `${file}-shm`];
  // SQLite would apply the log of the database that was replaced, and so corrupt the restored one.
  if (fs.statSync(log, { throwIfNoEntry: false })?.size && !isForeign(log))
    refuse(`${file} was copied in, but ${log} is left from an earlier database. Remove it and ${index}.`);
  try {
    for (const path of [file, log, index].filter(isForeign)) adopt(path);
  } catch ({ code }) {
    const mend = "docker compose run --rm --user root --entrypoint chown adm -R node:node /data";
    refuse(`${file} belongs to another user, and cannot be taken over (${code}). Run: ${mend}`);
  }
}

await import("../dist/cli/main.js");
