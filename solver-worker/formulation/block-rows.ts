// The rows inside a block, written when asked, as a million blocks have too many to hold.
import { firstOfferOf } from '../model/offers';
import { limitScope, sequenceScope } from '../model/scope';
import { Block } from './block';
import { BlockLimit } from './block-limit';
import { clientsOfBlock } from './blocks';
import { byTests, classify, classOf, type Classes } from './classes';
import type { Formulation } from './formulation';
import { PartyRows } from './party-rows';
import { addLinkingFlags } from './reach';
import { SequenceRows } from './sequence-rows';

export class BlockRows {
  private readonly block = new Block();
  /** As the rules inside blocks tell offers apart, and not those of the linking rows. */
  private readonly classes: Classes;
  private readonly limits: BlockLimit[];
  private readonly sequences: SequenceRows | null;
  private readonly parties: PartyRows[];

  constructor(private readonly formulation: Formulation) {
    const { instance, rules, blocks, reach } = formulation;
    const limits = rules.flatMap((rule, number) => {
      const placement = blocks.placements[number];
      if (rule.kind !== 'limit' || placement === 'linking') return [];
      return [{ number, rule, inside: placement === 'block' ? null : placement }];
    });
    const sequences = rules.flatMap((rule, number) =>
      rule.kind === 'conflict' || rule.kind === 'only-with' ? [{ number, rule }] : [],
    );
    const selections = [
      ...limits.map(({ rule }) => limitScope(instance, rule).selection),
      ...sequences
        .map(({ rule }) => sequenceScope(instance, rule))
        .flatMap(({ first, then }) => [first, then]),
    ];
    const classes = (this.classes = classify(
      instance,
      byTests(selections.flatMap(({ tests }) => tests)),
    ));
    this.limits = limits.map((limit) => new BlockLimit(formulation, classes, limit));
    const ofOneClient = sequences.filter(({ rule }) => !rule.per?.length);
    this.sequences =
      ofOneClient.length > 0 ? new SequenceRows(instance, ofOneClient, classes) : null;
    this.parties = sequences.flatMap(({ number, rule }) => {
      const { parties } = sequenceScope(instance, rule);
      return parties ? new PartyRows(instance, { number, rule, parties }, reach.unlinked) : [];
    });
  }

  /** The result holds until the next call. */
  of(number: number): Block {
    return this.write(number, 0);
  }

  /** In a block of at most `mostItems`, it leaves a client's conflicts as bits, which is far quicker. */
  withConflictBits(number: number, mostItems: number): Block {
    const block = this.write(number, mostItems);
    return block.conflictWords > 0 && block.size > mostItems ? this.of(number) : block;
  }

  private write(number: number, mostItemsInBits: number): Block {
    const { block } = this;
    this.listOffers(number);
    if (this.sequences && block.offerCount <= mostItemsInBits) block.startConflictBits();
    addLinkingFlags(block, this.formulation.classes, this.formulation.reach);
    for (const limit of this.limits) limit.write(block);
    for (let member = 0; member < block.clientCount; member++) {
      this.writeOncePerProduct(member);
      this.sequences?.write(block, member);
    }
    for (const rows of this.parties) rows.write(block);
    return block;
  }

  private listOffers(number: number): void {
    const { block, classes } = this;
    const { instance, blocks } = this.formulation;
    const { index, eligible } = instance;
    block.clear();
    block.clientCount = clientsOfBlock(blocks, number, block.clients);
    for (let member = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      const first = firstOfferOf(instance, client);
      for (let offer = first, end = firstOfferOf(instance, client + 1); offer < end; offer++) {
        if (eligible[offer] === 0) continue;
        const product = index ? index.product[offer] : offer - first;
        block.offers[block.size] = offer;
        block.products[block.size] = product;
        block.classes[block.size++] = classOf(classes, offer, client, product);
      }
      block.clientStarts[member + 1] = block.size;
    }
    block.offerCount = block.size;
  }

  private writeOncePerProduct(member: number): void {
    const { block } = this;
    const { products } = block;
    const end = block.clientStarts[member + 1];
    for (let item = block.clientStarts[member]; item + 1 < end; item++) {
      if (products[item] !== products[item + 1]) continue;
      block.addEntry(item, 1);
      while (item + 1 < end && products[item] === products[item + 1]) block.addEntry(++item, 1);
      block.endRow(-1, 1);
    }
  }
}
