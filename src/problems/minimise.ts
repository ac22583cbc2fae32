const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** All the digits that there are: along a flat valley, an error across it moves the minimum by its square root. */
const PRECISION = 5e-16;

interface Minimum {
  at: number;
  cost: number;
}

/**
 * The global minimum over a square, by minimising along the second variable inside a minimisation along the first.
 * It needs no derivative, so kinks and thin feasible sets do no harm. Each line is scanned in `cells` steps, and every
 * dip is refined; one cell is enough for a function whose level sets are convex.
 */
export function minimiseOnSquare(
  cost: (x1: number, x2: number) => number,
  from: number,
  to: number,
  cells: number,
): [number, number] {
  const trail: [number, number][] = [];
  const inner = (x1: number): Minimum => {
    const along = (x2: number): number => cost(x1, x2);
    if (cells > 1) return minimiseOnLine(along, from, to, cells);
    // With one dip to a line, the last two lines show roughly where this one's is.
    const [[a1, a2] = [0, from], [b1, b2] = [1, from]] = trail.slice(-2);
    const guess = a1 === b1 ? b2 : b2 + ((b2 - a2) * (x1 - b1)) / (b1 - a1);
    const minimum = minimiseNear(along, from, to, Math.min(to, Math.max(from, guess)), Math.abs((x1 - a1) * (x1 - b1)));
    trail.push([x1, minimum.at]);
    return minimum;
  };
  const outer = (x1: number): number => inner(x1).cost;
  const x1 = polished(outer, minimiseOnLine(outer, from, to, cells), from, to);
  return [x1, polished((x2) => cost(x1, x2), inner(x1), from, to)];
}

/**
 * Comparing costs places a smooth minimum to only half a double's digits, since the bottom is flat. The vertex of a
 * parabola does better. At a kink, where the curvature depends on the step, the minimum is already exact.
 */
function polished(cost: (x: number) => number, { at, cost: least }: Minimum, from: number, to: number): number {
  const step = 1e-5;
  if (at - 2 * step < from || at + 2 * step > to) return at;
  const [farLeft, left, right, farRight] = [-2, -1, 1, 2].map((steps) => cost(at + steps * step) - least);
  const isSmooth = left + right > 0 && Math.abs((farLeft + farRight) / (left + right) - 4) < 0.01;
  return isSmooth && Math.abs(left - right) < left + right ? at + (step * (left - right)) / (2 * (left + right)) : at;
}

/** For a line with one dip: widens a bracket around the guess until both its ends rise by more than rounding. */
function minimiseNear(cost: (x: number) => number, from: number, to: number, guess: number, radius: number): Minimum {
  const atGuess = cost(guess);
  const wall = (side: number, end: number): number => {
    for (let step = Math.max(radius, 1e-14); side * (guess + side * step - end) < 0; step *= 8) {
      if (cost(guess + side * step) > atGuess + 1e-14 * (1 + Math.abs(atGuess))) return guess + side * step;
    }
    return end;
  };
  const found = goldenSection(cost, wall(-1, from), wall(1, to));
  return found.cost < atGuess ? found : { at: guess, cost: atGuess };
}

/** Scans the line in `cells` steps, and refines every dip. */
export function minimiseOnLine(cost: (x: number) => number, from: number, to: number, cells: number): Minimum {
  const at = (step: number): number => (step >= cells ? to : from + ((to - from) * Math.max(step, 0)) / cells);
  const costs = Array.from({ length: cells + 1 }, (_, step) => cost(at(step)));
  let best = { at: from, cost: Infinity };
  costs.forEach((own, step) => {
    if (own >= costs[step - 1] || own > costs[step + 1]) return;
    for (const found of [{ at: at(step), cost: own }, goldenSection(cost, at(step - 1), at(step + 1))]) {
      if (found.cost < best.cost) best = found;
    }
  });
  return best;
}

function goldenSection(cost: (x: number) => number, from: number, to: number): Minimum {
  let [low, high] = [from, to];
  let left = high - GOLDEN * (high - low);
  let right = low + GOLDEN * (high - low);
  let leftCost = cost(left);
  let rightCost = cost(right);
  while (high - low > PRECISION) {
    if (leftCost <= rightCost) {
      high = right;
      right = left;
      rightCost = leftCost;
      left = high - GOLDEN * (high - low);
      leftCost = cost(left);
    } else {
      low = left;
      left = right;
      leftCost = rightCost;
      right = low + GOLDEN * (high - low);
      rightCost = cost(right);
    }
  }
  return leftCost <= rightCost ? { at: left, cost: leftCost } : { at: right, cost: rightCost };
}
