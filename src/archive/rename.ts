import type { EntrySubject, Subject } from "../api/archive.js";
import { findEntry } from "../benchmarks/stored.js";
import { Store } from "../store/store.js";
import { findStudy } from "../studies/views.js";
import { memberName } from "../suites/request.js";
import { findSuite } from "../suites/views.js";

/** Gives what was unpacked into the database `scratch` another name, before it is copied into the store. */
export function rename(scratch: string, subject: Subject | EntrySubject, name: string): void {
  const store = Store.openAsGuest(scratch);
  try {
    if (subject.kind === "entry") store.entries.rename(findEntry(store, subject.benchmark, subject.name), name);
    else if (subject.kind === "study") store.studies.reveal(findStudy(store, subject.name).key, name);
    else renameSuite(store, subject.name, name);
  } finally {
    store.close();
  }
}

/** The studies that a suite made are named after it, so they follow. Studies that it only lists keep their names. */
function renameSuite(store: Store, before: string, name: string): void {
  const { key, ...suite } = findSuite(store, before);
  const members = suite.members.map((member) => {
    if (!member.isOwn || !member.study) return member;
    const renamed = memberName(name, store.studies.definition(member.study.key));
    store.studies.reveal(member.study.key, renamed);
    return { ...member, name: renamed };
  });
  store.suites.delete(key);
  store.suites.insert({ ...suite, name, members });
}
