// The checker's arithmetic for one group or window: a sum, or a sum over a divisor.
import type { Chosen } from './chosen';
import { excessOver, type GroupVisitor } from '../check-report';
import type { Instance } from '../instance';
import { isShare, type LimitRule } from '../rule';
import type { LimitScope } from '../scope';

export class Figure {
  sum = 0;
  /** Of the sum's terms, whatever their signs. */
  size = 0;
  past = 0;
  divisor = 1;
  divisorSize = 0;

  constructor(private readonly rule: LimitRule) {}

  get use(): number {
    if (this.divisor === 0 && isShare(this.rule)) return 0;
    return (this.sum + this.past) / this.divisor;
  }

  below(min: number): number {
    return excessOver(min * this.divisor, this.sum + this.past, this.sizeBeside(min));
  }

  above(max: number): number {
    const most = max * this.divisor;
    // Past contacts can use a limit up, but not overdraw it.
    const left = Math.max(most - this.past, Math.min(most, 0));
    return excessOver(this.sum, left, this.sizeBeside(max) + this.past);
  }

  private sizeBeside(limit: number): number {
    return Math.max(this.size, Math.abs(limit) * this.divisorSize);
  }
}

export interface LimitCheck {
  readonly instance: Instance;
  readonly chosen: Chosen;
  readonly rule: LimitRule;
  readonly scope: LimitScope;
  /** A group's figure, with its divisor filled in. It holds until the next call. */
  readonly figureOf: (group: number) => Figure;
  readonly visit: GroupVisitor;
  /** Also judges groups and windows whose possible offers were all passed over. */
  readonly withEmpty: boolean;
}
