import type { JobInput } from '../../threads/jobs';
import { WorkerPool } from '../../threads/pool';

/** The thread holds on to a whole campaign, so it is ended when no one asks any more. */
const IDLE_MS = 60_000;

/** Asks one thread of its own, a question at a time, since that thread keeps the run set up. */
export class OfferExplainer {
  private readonly pool = new WorkerPool();
  private latest: Promise<unknown> = Promise.resolve();
  private idleTimer?: NodeJS.Timeout;

  explain(question: JobInput<'offerReasons'>) {
    const answer = this.latest.then(() => {
      clearTimeout(this.idleTimer);
      return this.pool.run('offerReasons', question);
    });
    const rest = () => (this.idleTimer = setTimeout(() => this.release(), IDLE_MS).unref());
    this.latest = answer.then(rest, rest);
    return answer;
  }

  private release(): void {
    this.latest = this.pool.close();
  }
}
