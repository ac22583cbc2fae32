import { canonicalJson } from "../analysis/canonical-json.js";
import { Refusal } from "../api/refusal.js";
import type { Definition } from "../api/studies.js";
import type { Tables } from "../store/store.js";
import type { Member, StoredSuite } from "../store/suites.js";
import { differenceFrom } from "../studies/service.js";
import { grouped, quoted } from "../text/words.js";
import type { SuiteProposal } from "./request.js";

/** How a suite's request relates to a suite that exists. */

type Requested = SuiteProposal["members"][number];

/** For each study of the request, the member that it stands for, whatever its number of instances. */
export function matchMembers(tables: Tables, { members }: StoredSuite, sent: SuiteProposal): (Member | undefined)[] {
  const keyFor = (definition: Definition): string =>
    canonicalJson({ ...definition, instances: { ...definition.instances, count: undefined } });
  const byName = new Map(members.map((member) => [member.name, member]));
  const unnamed = members.filter(({ name }) => sent.members.every((requested) => requested.name !== name));
  const byKey = new Map(
    unnamed.flatMap((member) => (member.study ? [[keyFor(tables.studies.definition(member.study.key)), member]] : [])),
  );
  return sent.members.map(
    ({ name, proposal }) => byName.get(name) ?? (proposal && byKey.get(keyFor(proposal.definition))),
  );
}

/**
 * Refuses a request that leaves out what the suite was made with. Unless the suite is to grow, it also refuses one that
 * has more; a definition from before the suite grew still fits.
 */
export function checkFit(tables: Tables, suite: StoredSuite, sent: SuiteProposal, isGrowth: boolean): void {
  const matches = matchMembers(tables, suite, sent);
  const fits = (member: Member | undefined, index: number): boolean =>
    isGrowth || (member !== undefined && !memberDifference(tables, member, sent.members[index], index));
  const hasAll = suite.members.every((member) => member.isAdded || matches.includes(member));
  if (hasAll && matches.every(fits) && suite.label === sent.label) return;
  const differences = [
    suite.members.length !== sent.members.length &&
      !isGrowth &&
      `the number of studies is ${grouped(suite.members.length)} there, and ${grouped(sent.members.length)} here`,
    ...suite.members.map((member, index) =>
      isGrowth && matches.includes(member) ? undefined : memberDifference(tables, member, sent.members[index], index),
    ),
  ];
  const difference = differences.find(Boolean) || "its label is not the one sent";
  const advice = isGrowth
    ? "A suite can only gain problems, decision makers and instances."
    : "Send the same definition to join it, PATCH it to add problems or instances, choose another name, or delete it.";
  const detail = `The suite ${quoted(suite.name)} exists with another definition: ${difference}. ${advice}`;
  throw new Refusal(409, "suite-conflict", detail);
}

function memberDifference(
  tables: Tables,
  { name, study }: Member,
  sent: Requested | undefined,
  index: number,
): string | undefined {
  if (!sent) return `study ${index + 1}, ${quoted(name)}, is missing here`;
  if (name === sent.name) return undefined;
  if (!study || !sent.proposal) return `study ${index + 1} is ${quoted(name)} there, and ${quoted(sent.name)} here`;
  const difference = differenceFrom(tables, study, sent.proposal.definition);
  return difference && `in study ${index + 1}, ${difference}`;
}
