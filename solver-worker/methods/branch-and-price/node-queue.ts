interface Task {
  /** No plan that this task could lead to earns more. */
  readonly bound: number;
  readonly run: () => void;
}

/** The open work of a search, best bound first. With the closed work, it bounds every plan. */
export class NodeQueue {
  /** By rising bound; of equals, the latest goes first. */
  private readonly tasks: Task[] = [];
  private closedBound = -Infinity;

  get openBound(): number {
    return this.tasks.at(-1)?.bound ?? -Infinity;
  }

  get size(): number {
    return this.tasks.length;
  }

  get bound(): number {
    return Math.max(this.openBound, this.closedBound);
  }

  add(bound: number, run: () => void): void {
    let [low, high] = [0, this.tasks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tasks[middle].bound <= bound) low = middle + 1;
      else high = middle;
    }
    this.tasks.splice(low, 0, { bound, run });
  }

  /** Gives up a part of the search, but keeps its bound. */
  close(bound: number): void {
    this.closedBound = Math.max(this.closedBound, bound);
  }

  runNext(): void {
    this.tasks.pop()?.run();
  }
}
