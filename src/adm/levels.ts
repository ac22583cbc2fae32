/** The known levels of one axis, sorted, with one entry for each vertex that has the level. */
export class Levels {
  /** Takes over `levels`: its first `size` entries are the levels, and the rest is room to grow. */
  constructor(
    private readonly levels: Float64Array,
    private size: number,
  ) {
    levels.subarray(0, size).sort();
  }

  /** The nearest level if it is within `reach` (the better of two equally near), or else the coordinate itself. */
  snap(coordinate: number, reach: number): number {
    const place = this.placeOf(coordinate);
    const below = place > 0 ? coordinate - this.levels[place - 1] : Infinity;
    const above = place < this.size ? this.levels[place] - coordinate : Infinity;
    if (Math.min(below, above) > reach) return coordinate;
    return this.levels[below <= above ? place - 1 : place];
  }

  add(level: number): void {
    const place = this.placeOf(level);
    this.levels.copyWithin(place + 1, place, this.size++);
    this.levels[place] = level;
  }

  remove(level: number): void {
    const place = this.placeOf(level);
    this.levels.copyWithin(place, place + 1, this.size--);
  }

  /** The number of levels below `coordinate`. */
  private placeOf(coordinate: number): number {
    let from = 0;
    let to = this.size;
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.levels[middle] < coordinate) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}
