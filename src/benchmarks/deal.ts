import { allPairs, groupedBy } from "../lists.js";

/** A kind of person, as indices into a benchmark's models and levels of noise. */
export interface Card {
  model: number;
  level: number;
}

/**
 * Deals kinds of person evenly. A round has a card for each group, which is a problem with a value function. Instance i
 * takes round i, and the rounds repeat, so a benchmark can grow and leave its people as they are.
 *
 * After any number of rounds, the totals of two models differ by at most 1, and so do a model's totals at two levels. A
 * group meets every model before it meets one again, and every kind before it meets one again.
 */
export function deal(groupCount: number, modelCount: number, levelCount: number): Card[][] {
  const nextLevels = Array.from({ length: modelCount }, (_, model) => model);
  const levelsMet = Array.from({ length: groupCount }, (): number[] => new Array(levelCount).fill(0));
  const firstRounds = startsOf(groupCount, modelCount).map((start) => {
    const round = levelsMet.map((_, group) => {
      const model = (start + group) % modelCount;
      return { model, level: nextLevels[model]++ % levelCount };
    });
    mixLevels(round, levelsMet);
    for (const [group, { level }] of round.entries()) levelsMet[group][level]++;
    return round;
  });
  return startsOf(groupCount, levelCount).flatMap((start) =>
    firstRounds.map((round) => round.map(({ model, level }) => ({ model, level: (start + level) % levelCount }))),
  );
}

/** Each position of a cycle once, ordered so that stretches of `length` from them cover the cycle evenly. */
function startsOf(length: number, cycle: number): number[] {
  const starts: number[] = [];
  for (let start = 0; starts.length < cycle; start = (start + length) % cycle) {
    if (starts.includes(start)) start++;
    starts.push(start);
  }
  return starts;
}

/** Groups with the same model swap levels where they have then met the levels more evenly. No total changes. */
function mixLevels(round: Card[], levelsMet: number[][]): void {
  for (const groups of groupedBy([...round.keys()], (group) => round[group].model).values()) {
    for (const [a, b] of allPairs(groups)) {
      const [first, second] = [round[a].level, round[b].level];
      if (levelsMet[a][second] + levelsMet[b][first] < levelsMet[a][first] + levelsMet[b][second])
        [round[a], round[b]] = [round[b], round[a]];
    }
  }
}
