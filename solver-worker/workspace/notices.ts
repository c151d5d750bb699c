import type { Events } from './events';

/** Trouble that no request is waiting to hear of, such as a damaged file. It stays until read. */
export class Notices {
  private readonly messages = new Set<string>();

  constructor(private readonly events: Events) {}

  list(): string[] {
    return [...this.messages];
  }

  add(message: string): void {
    this.messages.add(message);
    this.events.changed('app.notices');
  }

  clear(): void {
    this.messages.clear();
    this.events.changed('app.notices');
  }
}
