/** Only where `gradient · (x − centre) + excess ≤ 0` can a better point lie. */
export interface Cut {
  gradient: Float64Array;
  excess: number;
}

/**
 * The ellipsoid method with deep cuts (Bland, Goldfarb and Todd 1981), in the unit cube and from the ball round `start`.
 * It needs no smoothness and no feasible start. It ends once a cut leaves no more than `precision` to gain.
 */
export function narrowInCube(
  start: readonly number[],
  radius: number,
  precision: number,
  cutAt: (centre: Float64Array) => Cut,
): void {
  const n = start.length;
  const centre = Float64Array.from(start);
  // The ellipsoid is the image of the unit ball under this matrix, a form that rounding cannot make indefinite.
  const shape = new Float64Array(n * n).map((_, at) => (at % (n + 1) === 0 ? radius : 0));
  const pulled = new Float64Array(n);
  const side = { gradient: new Float64Array(n), excess: 0 };
  // The radius shrinks by at least e in 2n (n + 1) steps, so these use up a double's digits.
  for (let step = 0; step < 80 * n * (n + 1); step++) {
    const { gradient, excess } = cutsAtSide(centre, side) ? side : cutAt(centre);
    let square = 0;
    for (let column = 0; column < n; column++) {
      let sum = 0;
      for (let row = 0; row < n; row++) sum += shape[row * n + column] * gradient[row];
      pulled[column] = sum;
      square += sum * sum;
    }
    const reach = Math.sqrt(square);
    if (!(reach - excess > (gradient === side.gradient ? 0 : precision))) return;
    const depth = excess / reach;
    const across = n * Math.sqrt((1 - depth * depth) / (n * n - 1));
    const along = (n * (1 - depth)) / (n + 1);
    for (let row = 0; row < n; row++) {
      let move = 0;
      for (let column = 0; column < n; column++) move += shape[row * n + column] * pulled[column];
      move /= reach;
      centre[row] -= (move * (1 + n * depth)) / (n + 1);
      const squeeze = ((along - across) * move) / reach;
      for (let column = 0; column < n; column++)
        shape[row * n + column] = across * shape[row * n + column] + squeeze * pulled[column];
    }
  }
}

/** Whether the centre is outside the cube. If so, `cut` becomes the first side that it lies beyond. */
function cutsAtSide(centre: Float64Array, cut: Cut): boolean {
  let beyond = 0;
  while (beyond < centre.length && centre[beyond] >= 0 && centre[beyond] <= 1) beyond++;
  if (beyond === centre.length) return false;
  for (let axis = 0; axis < centre.length; axis++) cut.gradient[axis] = axis === beyond ? Math.sign(centre[axis]) : 0;
  cut.excess = Math.max(-centre[beyond], centre[beyond] - 1);
  return true;
}
