/** The radius shrinks by e to this power. */
const SHRINKING = 16;

/**
 * The ellipsoid method on the plane where the coordinates sum to 1, from the ball round `start`. `cutAt` writes the
 * direction in which to go on from a centre. It needs no smoothness, only convex level sets, and stops once a linear
 * gain along a direction of ascent is at most `enough`.
 */
export function narrowDown(
  start: Float64Array,
  radius: number,
  enough: number,
  cutAt: (centre: Float64Array, direction: Float64Array) => "ascent" | "boundary",
): void {
  const k = start.length;
  const n = k - 1;
  const centre = start.slice();
  // The ellipsoid is the image of the unit ball under this matrix, a form that rounding cannot make indefinite.
  const shape = new Float64Array(k * k).map((_, at) => radius * ((at % (k + 1) === 0 ? 1 : 0) - 1 / k));
  const direction = new Float64Array(k);
  const pulled = new Float64Array(k);
  const across = n === 1 ? 0 : n / Math.sqrt(n * n - 1);
  const along = n / k;
  for (let step = 0; step < 2 * n * k * SHRINKING; step++) {
    const kind = cutAt(centre, direction);
    let square = 0;
    for (let column = 0; column < k; column++) {
      let sum = 0;
      for (let row = 0; row < k; row++) sum += shape[row * k + column] * direction[row];
      pulled[column] = sum;
      square += sum * sum;
    }
    const length = Math.sqrt(square);
    if (!(length > (kind === "ascent" ? enough : 0) && length < Infinity)) return;
    for (let row = 0; row < k; row++) {
      let move = 0;
      for (let column = 0; column < k; column++) move += shape[row * k + column] * pulled[column];
      move /= length;
      centre[row] += move / k;
      const squeeze = ((along - across) * move) / length;
      for (let column = 0; column < k; column++)
        shape[row * k + column] = across * shape[row * k + column] + squeeze * pulled[column];
    }
  }
}
