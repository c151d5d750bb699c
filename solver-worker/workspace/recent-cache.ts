/** Remembers the last few things that were loaded. Those who ask at once share one load. */
export class RecentCache<Value> {
  private readonly entries = new Map<string, Promise<Value>>();

  constructor(private readonly capacity: number) {}

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const value = this.entries.get(key) ?? load();
    // A Map keeps the order of insertion, so its first key is the least recently used.
    this.entries.delete(key);
    this.entries.set(key, value);
    const [oldest] = this.entries.keys();
    if (this.entries.size > this.capacity) this.entries.delete(oldest);
    value.catch(() => this.entries.get(key) === value && this.entries.delete(key));
    return value;
  }
}
