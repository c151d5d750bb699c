// The campaign's clients, numbered as they first occur. No two IDs are merged or split in silence.
import type { TextColumn } from '../../../model/text-column';
import { describeCell, isBlank, isFormulaError, textOf, type Cell } from '../../input/cell';
import { mismatchAt, problemAt, quote } from '../../input/problems';
import { requireAtMost } from '../../limits';
import type { Notes } from '../notes';
import { composed, TextPool } from './growing';

const WITH_POINT_ZERO = /^(\d+)[.,]00?$/;
const SCIENTIFIC = /^\d(?:[.,]\d+)?e\+\d+$|^\d[.,]\d+e\d+$/i;
/** R writes 100000 so, and loses nothing by it. */
const ROUND_IN_R = /^\d(?:\.\d)?e\+0\d$/;
/** A spreadsheet keeps 15 digits of a number, and puts zeros for the rest. */
const TOO_LONG_FOR_A_NUMBER = /^[1-9]\d{15,}$/;
const EXPORT_AS_TEXT = 'Export the IDs again, as text.';

export class ClientIds {
  private readonly texts = new TextPool();
  private onlyNumbered = true;
  /** Clients who came as the numbers from 1. Their IDs are spelt out only when that is needed. */
  private numbered = 0;
  private byLowerCase: Map<string, number> | null = null;
  private respelt = false;
  private shortest = Infinity;
  private longestPadded = 0;
  private readonly long = { count: 0, rounded: 0, place: '', text: '', isNumber: false };

  /** `verbatim` takes every ID as it is written, as the first release did. */
  constructor(
    private readonly notes: Notes,
    private readonly verbatim = false,
  ) {}

  get count(): number {
    return Math.max(this.numbered, this.texts.size);
  }

  private get pool(): TextPool {
    const { texts } = this;
    while (texts.size < this.numbered) texts.codeOf(String(texts.size + 1));
    return texts;
  }

  labelOf(client: number): string {
    return this.onlyNumbered ? String(client + 1) : this.pool.textAt(client);
  }

  /** For a table without IDs. */
  addNext(place: () => string): number {
    return this.findOrAdd(this.count + 1, place);
  }

  findOrAdd(cell: Cell | undefined, place: () => string): number {
    if (this.onlyNumbered && this.numberIn(cell) <= this.count + 1) {
      const number = this.numberIn(cell);
      this.numbered = Math.max(this.numbered, number);
      this.shortest = 1;
      requireAtMost(place, this.count, 'clients');
      return number - 1;
    }
    const id = this.idIn(cell, place);
    const before = this.count;
    const client = this.pool.codeOf(id);
    if (client < before) return client;
    requireAtMost(place, this.count, 'clients');
    this.shortest = Math.min(this.shortest, id.length);
    if (id[0] === '0') this.longestPadded = Math.max(this.longestPadded, id.length);
    this.onlyNumbered &&= id === String(client + 1);
    if (id.length > 15 && TOO_LONG_FOR_A_NUMBER.test(id)) {
      if (this.long.count++ === 0) {
        Object.assign(this.long, { place: place(), text: id, isNumber: typeof cell !== 'string' });
      }
      if (id.endsWith('0')) this.long.rounded++;
    }
    return client;
  }

  /** For a further table, once all clients are known: -1 if it is none of them. */
  find(cell: Cell | undefined, place: () => string): number {
    if (this.onlyNumbered && this.numberIn(cell) <= this.count) return this.numberIn(cell) - 1;
    const id = this.idIn(cell, place);
    const client = this.pool.find(id);
    return client < 0 && /\p{L}/u.test(id) ? this.findInAnyCase(id) : client;
  }

  /** A sentence, where an unknown ID looks like a known one that has lost or gained its zeros. */
  hintFor(id: string): string {
    const bare = id.replace(/^0+/, '');
    const spellings = Array.from({ length: 12 }, (_, zeros) => '0'.repeat(zeros) + bare);
    const known = spellings.find((spelling) => this.pool.find(spelling) >= 0);
    return known
      ? ` It has ${quote(known)}: a spreadsheet may have dropped the leading zeros.`
      : '';
  }

  /** Null where they are only numbered from 1. */
  finish(): TextColumn | null {
    const { count, rounded, place, text, isNumber } = this.long;
    if (count > 2 && rounded === count) {
      const cause = `every long ID, such as ${text}, ends in 0, as if a spreadsheet had kept only 15 digits.`;
      if (isNumber && !this.verbatim) throw problemAt(place, `${cause} ${EXPORT_AS_TEXT}`);
      this.notes.add(`Check the client IDs: ${cause}`);
    }
    if (this.longestPadded > this.shortest) this.noteLostZeros();
    return this.onlyNumbered ? null : this.pool.pack();
  }

  /** Infinity unless the cell is a whole number from 1, as it would be written. */
  private numberIn(cell: Cell | undefined): number {
    const number = typeof cell === 'string' && /^[1-9]\d*$/.test(cell) ? Number(cell) : cell;
    return typeof number === 'number' && number >= 1 && Number.isInteger(number)
      ? number
      : Infinity;
  }

  private noteLostZeros(): void {
    for (let client = 0; client < this.count; client++) {
      const id = this.labelOf(client);
      const bare = /^0+(\d+)$/.exec(id)?.[1];
      if (bare === undefined || this.pool.find(bare) < 0) continue;
      return this.notes.add(
        `Check the client IDs: ${quote(id)} and ${quote(bare)} were read as two clients, but a spreadsheet may have dropped the leading zeros of one.`,
      );
    }
  }

  private idIn(cell: Cell | undefined, place: () => string): string {
    if (typeof cell === 'number' && Number.isSafeInteger(cell)) return String(cell);
    const text = textOf(cell);
    if (this.verbatim) return text;
    const first = text.charCodeAt(0);
    if (!(first >= 48 && first <= 57)) {
      if (!isBlank(cell) && !isFormulaError(cell) && text !== '(blank)') return composed(text);
      throw mismatchAt(place(), 'a client ID', describeCell(cell));
    }
    // Every respelling has a mark or an exponent.
    if (!/[.,+]/.test(text)) return text;
    const whole = ROUND_IN_R.test(text) ? String(Number(text)) : WITH_POINT_ZERO.exec(text)?.[1];
    if (whole === undefined) {
      if (!SCIENTIFIC.test(text)) return text;
      const cause = `the client ID ${quote(text)} was turned into a rounded number, so its last digits are lost.`;
      throw problemAt(place(), `${cause} ${EXPORT_AS_TEXT}`);
    }
    if (!this.respelt) {
      this.notes.add(
        `Client IDs such as ${quote(text)} were read as ${quote(whole)}, and are one client with it.`,
      );
    }
    this.respelt = true;
    return whole;
  }

  /** IDs that differ only in case stay apart. */
  private findInAnyCase(id: string): number {
    if (!this.byLowerCase) {
      const index = (this.byLowerCase = new Map<string, number>());
      for (let client = 0; client < this.count; client++) {
        const key = this.labelOf(client).toLowerCase();
        index.set(key, index.has(key) ? -1 : client);
      }
    }
    return this.byLowerCase.get(id.toLowerCase()) ?? -1;
  }
}
