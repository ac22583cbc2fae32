import { suiteProposalOf } from "../../src/suites/request.js";

/** The definitions of the studies that a suite's request would make. */
export const definitionsOf = (request) =>
  suiteProposalOf("", request).members.map(({ proposal }) => proposal.definition);
