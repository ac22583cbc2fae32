import { playRun } from "./api.js";
import { times, unitBox } from "./numbers.js";

/** With a linear value function, equal weights and an optimum of 1, the row worth(v) has the relative value v. */
export const worth = (value) => [[1.01 - value, 1.01 - value]];

export const codes = ({ notes }) => notes.map(({ code }) => code);

/** Studies in which `worth` holds. */
export function plainStudies(api) {
  return {
    define: (name, count, more = {}) =>
      api.ok("PUT", `/v1/studies/${encodeURIComponent(name)}`, {
        ...unitBox(2),
        valueFunction: { kind: "linear" },
        instances: { weights: times(count, () => [1, 1]) },
        optimalValues: times(count, () => 1),
        horizon: 2,
        ...more,
      }),
    summaryOf: (name, query = "") => api.get(`/v1/studies/${name}/summary${query}`),
    /** Plays instances 1 to `count` of a method; `iterations` gives each one's rows. */
    playAll: (study, method, count, iterations, options) =>
      Promise.all(times(count, (index) => playRun(api, study, method, index + 1, iterations(index), options))),
  };
}
