/** Lets identical requests that overlap share one piece of work. */
export class SharedWork<Result> {
  private readonly underWay = new Map<string, Promise<Result>>();

  join(name: string, start: () => Promise<Result>): Promise<Result> {
    const work = this.underWay.get(name) ?? start().finally(() => this.underWay.delete(name));
    this.underWay.set(name, work);
    return work;
  }
}
