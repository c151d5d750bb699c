// The formulation with names. It is worked out when asked, by row or by column, so that a file of
// any size can stream.
import type { Block } from '../../formulation/block';
import { BlockRows } from '../../formulation/block-rows';
import { classOf } from '../../formulation/classes';
import { forEachCoefficient, formulate, type Formulation } from '../../formulation/formulation';
import type { Instance } from '../../model/instance';
import { standardMeasure } from '../../model/lookup';
import { clientOf, forEachOffer, productOf } from '../../model/offers';
import { goalIsProfit } from '../../model/goal';
import { checkpoint, type Watch } from '../../model/watch';
import { NamedBlocks } from './named-blocks';
import { flagName, offerName, openingName, tidy, type Column, type Row, type Term } from './names';

const STEPS_PER_CHECKPOINT = 2000;

const BUILT_IN_NAMES = {
  budget: 'budget',
  minimum: 'minimum',
  'contact-limit': 'contacts',
  hurdle: 'hurdle',
  'cannibal-pair': 'pair',
};

export class NamedModel {
  readonly objectiveName: string;
  private readonly formulation: Formulation;
  private readonly blockRows: BlockRows;
  private readonly linkingNames: string[];
  private readonly namedBlocks: NamedBlocks;
  private readonly offerCounts: number[];
  private byClass?: {
    starts: Int32Array;
    offers: Int32Array;
    ofRow: number[][];
    flagsOfRow: number[][];
  };
  /** Per class of flags: those of all blocks, as pairs of a block's first client and the flag's number. */
  private flagsByClass?: number[][];
  private steps = 0;

  /** `passes` is how often the writer will go through all the blocks, to measure its progress. */
  constructor(
    private readonly instance: Instance,
    private readonly passes: number,
    private readonly watch?: Watch,
  ) {
    const { rules, rows } = (this.formulation = formulate(instance));
    this.blockRows = new BlockRows(this.formulation);
    this.objectiveName = goalIsProfit(instance) ? 'profit' : 'goal';
    const firstPair = rules.findIndex(({ kind }) => kind === 'pair');
    this.linkingNames = rows.map(({ rule, group }, row) => {
      const { builtIn } = rules[rule];
      if (!builtIn) return `rule${rule + 1}_${row + 1}`;
      if (builtIn === 'hurdle') return BUILT_IN_NAMES.hurdle;
      return `${BUILT_IN_NAMES[builtIn]}_${builtIn === 'cannibal-pair' ? rule - firstPair + 1 : group + 1}`;
    });
    this.namedBlocks = new NamedBlocks(this.formulation, this.linkingNames);
    this.offerCounts = instance.forced.map(() => 0);
    forEachOffer(instance, instance.eligible, (_, __, product) => this.offerCounts[product]++);
  }

  /** The campaign's own rules, by the name that their rows start with. */
  get ruleNames(): [string, string][] {
    return this.formulation.rules.flatMap(({ name, builtIn }, rule) =>
      builtIn ? [] : [[`rule${rule + 1}`, name]],
    );
  }

  /** Whether the file may have reach flags. */
  get hasFlags(): boolean {
    const { reach, rules, instance } = this.formulation;
    const isClients = (name = '') => standardMeasure(instance, name) === 'clients';
    return (
      reach.ofOffers !== null ||
      rules.some((rule) =>
        rule.kind === 'limit' ? isClients(rule.measure) || isClients(rule.over) : 'per' in rule,
      )
    );
  }

  *rows(): Iterable<Row> {
    const { rows, blocks } = this.formulation;
    for (const [row, { side, limit }] of rows.entries()) {
      const sense = side === 1 ? '<=' : '>=';
      yield {
        name: this.linkingNames[row],
        sense,
        limit: tidy(side * limit),
        terms: () => this.linkingTerms(row),
      };
    }
    for (const [product, forcing] of this.instance.forced.entries()) {
      yield {
        name: `open_${product + 1}`,
        sense: '<=',
        limit: 0,
        terms: () => this.openingTerms(product),
      };
      if (forcing === 'free') continue;
      // A row, because some solvers reset the bounds of a variable that is declared binary.
      const terms = () => [[openingName(product), 1] as const];
      yield { name: `forced_${product + 1}`, sense: '=', limit: +(forcing === 'open'), terms };
    }
    for (let number = 0; number < blocks.count; number++)
      yield* this.namedBlocks.rowsOf(this.visit(number));
  }

  /** Ineligible offers have none. */
  *columns(): Iterable<Column> {
    const { rows, blocks, penalties, openingGains } = this.formulation;
    for (let number = 0; number < blocks.count; number++)
      yield* this.namedBlocks.columnsOf(this.visit(number));

    const openings = this.instance.forced.map((forcing, product) => {
      const terms = new Map([[`open_${product + 1}`, -this.offerCounts[product]]]);
      return forcing === 'free' ? terms : terms.set(`forced_${product + 1}`, 1);
    });
    const shortfalls = penalties.map((): Term[] => []);
    rows.forEach(({ side, shortfall, openings: own }, row) => {
      const name = this.linkingNames[row];
      for (const [j, value] of own)
        openings[j].set(name, tidy((openings[j].get(name) ?? 0) + side * value));
      shortfalls[shortfall]?.push([name, -side]);
    });
    for (const [product, terms] of openings.entries()) {
      yield {
        name: openingName(product),
        isBinary: true,
        gain: openingGains[product] + 0,
        terms: [...terms],
      };
    }
    for (const [number, terms] of shortfalls.entries()) {
      yield { name: `short_${number + 1}`, isBinary: false, gain: -penalties[number], terms };
    }
  }

  private visit(block: number): Block {
    if (this.steps++ % STEPS_PER_CHECKPOINT === 0) {
      checkpoint(
        this.watch,
        Math.min(this.steps / (this.passes * this.formulation.blocks.count), 1),
      );
    }
    return this.blockRows.of(block);
  }

  private *linkingTerms(row: number): Iterable<Term> {
    const { side, openings, shortfall } = this.formulation.rows[row];
    for (const offerClass of this.offersByClass().ofRow[row]) {
      for (const offer of this.offersOfClass(offerClass)) {
        const client = clientOf(this.instance, offer);
        let coefficient = 0;
        forEachCoefficient(
          this.formulation,
          offer,
          client,
          productOf(this.instance, offer),
          (each, value) => {
            if (each === row) coefficient = value;
          },
        );
        yield [offerName(this.instance, offer, client), tidy(side * coefficient)];
      }
    }
    yield* this.flagTerms(row);
    for (const product of new Set(openings.map(([each]) => each))) {
      const total = openings.reduce(
        (sum, [each, value]) => sum + (each === product ? value : 0),
        0,
      );
      yield [openingName(product), tidy(side * total)];
    }
    if (shortfall >= 0) yield [`short_${shortfall + 1}`, -side];
  }

  private *flagTerms(row: number): Iterable<Term> {
    const { reach, terms, rows, blocks } = this.formulation;
    if (!reach.ofOffers) return;
    if (!this.flagsByClass) {
      const byClass: number[][] = (this.flagsByClass = []);
      for (let number = 0; number < blocks.count; number++) {
        const { clients, flagClasses, size, offerCount } = this.blockRows.of(number);
        for (let flag = 0; flag < size - offerCount; flag++)
          (byClass[flagClasses[flag]] ??= []).push(clients[0], flag);
      }
    }
    for (const flagClass of this.offersByClass().flagsOfRow[row]) {
      const value = tidy(
        rows[row].side * terms.factor[terms.row.indexOf(row, terms.starts[flagClass])],
      );
      const flags = this.flagsByClass[flagClass] ?? [];
      for (let at = 0; at < flags.length; at += 2)
        yield [flagName(flags[at], flags[at + 1]), value];
    }
  }

  private *openingTerms(product: number): Iterable<Term> {
    const { count, examples } = this.formulation.classes;
    for (let offerClass = 0; offerClass < count; offerClass++) {
      if (examples[3 * offerClass + 2] !== product) continue;
      for (const offer of this.offersOfClass(offerClass))
        yield [offerName(this.instance, offer), 1];
    }
    yield [openingName(product), -this.offerCounts[product]];
  }

  private offersOfClass(offerClass: number): Int32Array {
    const { starts, offers } = this.offersByClass();
    if (this.watch?.stopRequested?.()) checkpoint(this.watch, 0);
    return offers.subarray(starts[offerClass], starts[offerClass + 1]);
  }

  private offersByClass() {
    if (this.byClass) return this.byClass;
    const { instance } = this;
    const { classes, terms, rows, reach } = this.formulation;
    const starts = new Int32Array(classes.count + 1);
    forEachOffer(instance, instance.eligible, (o, i, j) => starts[classOf(classes, o, i, j) + 1]++);
    for (let each = 0; each < classes.count; each++) starts[each + 1] += starts[each];
    const [next, offers] = [starts.slice(), new Int32Array(starts[classes.count])];
    forEachOffer(
      instance,
      instance.eligible,
      (o, i, j) => (offers[next[classOf(classes, o, i, j)]++] = o),
    );
    const [ofRow, flagsOfRow] = [0, 1].map(() => rows.map((): number[] => []));
    for (let each = 0; each < reach.classCount; each++) {
      for (const row of new Set(terms.row.subarray(terms.starts[each], terms.starts[each + 1])))
        (each < classes.count ? ofRow : flagsOfRow)[row]?.push(each);
    }
    return (this.byClass = { starts, offers, ofRow, flagsOfRow });
  }
}
