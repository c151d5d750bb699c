import { isNumeric } from '../input/cell';
import { keyOf } from './words';

const SHARED = -1;

/** Finds a product or client by its label: exactly if possible, else loosely if only one fits. */
export class LabelIndex {
  private readonly exact = new Map<string, number>();
  private loose: Map<string, number> | null = null;

  constructor(private readonly labels: readonly string[]) {
    labels.forEach((label, index) => this.exact.set(label, index));
  }

  has(label: string): boolean {
    return this.exact.has(label);
  }

  find(label: string): number | undefined {
    // Without its punctuation, a number would be another number.
    if (this.exact.has(label) || isNumeric(label)) return this.exact.get(label);
    const index = this.looseIndex().get(keyOf(label));
    return index === SHARED ? undefined : index;
  }

  private looseIndex(): Map<string, number> {
    if (this.loose) return this.loose;
    const loose = new Map([['', SHARED]]);
    this.labels.map(keyOf).forEach((key, index) => loose.set(key, loose.has(key) ? SHARED : index));
    return (this.loose = loose);
  }
}
