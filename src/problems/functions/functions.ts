/** The objectives are in the problem's own signs. A point is feasible where every constraint is 0 or below. */
export interface Evaluation {
  objectives: number[];
  constraints: number[];
}

/** A problem's objective and constraint functions. */
export interface Functions {
  /** The lowest and the highest value of each variable. */
  bounds: number[][];
  constraintCount: number;
  evaluate(variables: readonly number[]): Evaluation;
}

export function unconstrained(bounds: number[][], objectivesAt: (variables: readonly number[]) => number[]): Functions {
  return {
    bounds,
    constraintCount: 0,
    evaluate: (variables) => ({ objectives: objectivesAt(variables), constraints: [] }),
  };
}

export function sameBounds(count: number, lowest: number, highest: number): number[][] {
  return Array.from({ length: count }, () => [lowest, highest]);
}

/** The variables that lie these shares of the way from their lowest values to their highest. */
export function variablesAt({ bounds }: Functions, shares: ArrayLike<number>): number[] {
  return bounds.map((ends, index) => (1 - shares[index]) * ends[0] + shares[index] * ends[1]);
}

/** The point of the unit sphere at k − 1 angles, each given as a share of a right angle. */
export function onSphere(angles: readonly number[]): number[] {
  let radius = 1;
  const sines = angles.map((angle) => {
    const level = radius * Math.sin((Math.PI / 2) * angle);
    radius *= Math.cos((Math.PI / 2) * angle);
    return level;
  });
  return [radius, ...sines.reverse()];
}
