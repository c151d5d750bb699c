/** A batch finishes hundreds of runs a second; a host need not hear of each. */
const GATHER_MS = 150;

/** Tells a host which of its answers have gone stale. */
export class Events {
  private readonly stale = new Set<string>();

  constructor(private readonly onChanged: (topics: string[]) => void = () => {}) {}

  /** A topic is a section of the window's API (`runs`) or one operation (`runs.list`). */
  changed(topic: string): void {
    if (this.stale.size === 0) setTimeout(() => this.flush(), GATHER_MS).unref();
    this.stale.add(topic);
  }

  private flush(): void {
    this.onChanged([...this.stale]);
    this.stale.clear();
  }
}
