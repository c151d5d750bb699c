interface Waiter {
  readonly threads: number;
  readonly start: () => void;
}

/** Starts work in the order asked, as soon as enough threads are free for it. */
export class ThreadBudget {
  private readonly waiting: Waiter[] = [];

  constructor(private free: number) {}

  async spend<T>(threads: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ threads, start });
      this.startWhatFits();
    });
    try {
      return await work();
    } finally {
      this.free += threads;
      this.startWhatFits();
    }
  }

  private startWhatFits(): void {
    while (this.waiting.length > 0 && this.waiting[0].threads <= this.free) {
      const [{ threads, start }] = this.waiting.splice(0, 1);
      this.free -= threads;
      start();
    }
  }
}
