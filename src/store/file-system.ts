import { existsSync, statfsSync } from "node:fs";
import { dirname } from "node:path";
import { sqliteCode } from "./committer.js";

/** By the numbers that Linux gives them. Other systems do not say. */
const NETWORK_SYSTEMS = new Map([
  [0x6969, "NFS"],
  [0x517b, "SMB"],
  [0xff534d42, "SMB"],
  [0xfe534d42, "SMB"],
  [0x0bd00bd0, "Lustre"],
  [0x47504653, "GPFS"],
  [0x19830326, "BeeGFS"],
  [0x00c36400, "CephFS"],
  [0x5346414f, "AFS"],
]);

const CURE = "Put it on a local disk with --db, such as a cluster node's $TMPDIR, and copy it home with adm backup.";

function systemOf(file: string): number {
  return process.platform === "linux" && existsSync(dirname(file)) ? statfsSync(dirname(file)).type : 0;
}

/** A warning if the database is on a network file system. */
export function networkWarning(file: string, type = systemOf(file)): string | undefined {
  const system = NETWORK_SYSTEMS.get(type);
  const danger = "where SQLite does not support its write-ahead log: use from a second machine can corrupt it";
  return system && `The database ${file} is on ${system}, ${danger}. ${CURE}`;
}

/** What to tell the operator when opening a database has failed. */
export function adviceOn(file: string, error: unknown): string {
  if (/^SQLITE_(IOERR_(\w*LOCK|SHM)|PROTOCOL)/.test(sqliteCode(error) ?? ""))
    return `Its file system has no working locks, as NFS and Lustre often have not. ${CURE}`;
  return networkWarning(file) ?? "Check that its folder exists and can be written, or choose another file with --db.";
}
