import { LRUCache } from 'lru-cache';

/** Remembers the last few things that were loaded. Those who ask at once share one load. */
export class RecentCache<Value> {
  private readonly entries: LRUCache<string, Promise<Value>>;

  constructor(max: number) {
    this.entries = new LRUCache({ max });
  }

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const value = this.entries.get(key) ?? load();
    this.entries.set(key, value);
    value.catch(() => this.entries.peek(key) === value && this.entries.delete(key));
    return value;
  }
}
