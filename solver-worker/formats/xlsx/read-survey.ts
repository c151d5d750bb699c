// What a sheet holds besides its values: hidden rows, merged cells, formulas without results. Merges
// are listed after the rows that they change, so this is a pass of its own, which parses no XML.
import { checkpoint, type Watch } from '../../model/watch';
import { countOf, quote } from '../input/problems';
import { LIMITS } from '../limits';
import { columnLetters, columnOf } from '../tables/table';
import type { Archive } from './read-archive';

/** Under `pending`, the program that wrote the workbook left it to Excel to work out the formulas. */
export type Calculation = 'automatic' | 'manual' | 'pending';

/** Rows count from 1, and columns from 0. */
export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
}

export interface SheetSurvey {
  /** Those that span several rows, from the top down. */
  readonly merges: readonly Merge[];
  /** The zeros that its formulas show only stand in for results. */
  readonly isUncalculated: boolean;
  readonly notes: readonly string[];
}

const HIDDEN = /\shidden=["'](?:1|true)/g;
const MERGE = /mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)/g;
const FORMULA = /[<:]f(?:\s[^<>]*)?(?:\/>|>[^<]*<\/(?:\w+:)?f>)\s*(?:<(?:\w+:)?v>([^<]*))?/g;
const attribute = (tag: string, name: string) =>
  Number(new RegExp(`\\s${name}=["'](\\d+)`).exec(tag)?.[1]);
/** So few formulas may all come to 0 by chance. */
const FEW_FORMULAS = 2;

export async function surveySheet(
  archive: Archive,
  { name, part }: { name: string; part: string },
  calculation: Calculation,
  watch?: Watch,
): Promise<SheetSurvey> {
  const tally = new Tally();
  let rest = '';
  for await (const chunk of archive.chunks(part)) {
    checkpoint(watch, 0);
    const xml = rest + chunk.toString('latin1');
    const end = endOfWholeItems(xml);
    tally.take(xml.slice(0, end));
    rest = xml.slice(end);
  }
  tally.take(rest);
  const isUncalculated = calculation === 'pending' && tally.zeros === tally.formulas;
  return {
    merges: tally.merges.sort((a, b) => a.top - b.top),
    isUncalculated,
    notes: tally.notes(`Sheet ${quote(name)}`, calculation),
  };
}

/** Cuts before the last row or merge, so that no formula is parted from its result. */
function endOfWholeItems(xml: string): number {
  const last = Math.max(xml.lastIndexOf('row '), xml.lastIndexOf('mergeCell '));
  const isTooLong = xml.length - last > LIMITS.rowBytes;
  return isTooLong ? xml.length : Math.max(0, xml.lastIndexOf('<', last));
}

class Tally {
  readonly merges: Merge[] = [];
  formulas = 0;
  zeros = 0;
  private hiddenRows = 0;
  private firstHiddenRow = NaN;
  private readonly hiddenColumns: string[] = [];
  private isFiltered = false;
  private mergedAcross = 0;

  take(xml: string): void {
    this.isFiltered ||= xml.includes('filterColumn ');
    for (const { index } of xml.matchAll(HIDDEN)) {
      this.takeHidden(xml.slice(xml.lastIndexOf('<', index), xml.indexOf('>', index) + 1));
    }
    for (const [, left, top, right, bottom] of xml.matchAll(MERGE)) {
      if (left !== right) this.mergedAcross++;
      if (top !== bottom) this.merges.push({ top: +top, bottom: +bottom, left: columnOf(left) });
    }
    if (!xml.includes('f>')) return;
    for (const [, result] of xml.matchAll(FORMULA)) {
      this.formulas++;
      if (!result || Number(result) === 0) this.zeros++;
    }
  }

  private takeHidden(tag: string): void {
    if (/^<(\w+:)?col\s/.test(tag)) {
      const [first, last] = ['min', 'max'].map((end) => columnLetters(attribute(tag, end) - 1));
      this.hiddenColumns.push(first === last ? first : `${first} to ${last}`);
    } else if (/^<(\w+:)?row\s/.test(tag) && !tag.endsWith('/>') && this.hiddenRows++ === 0) {
      this.firstHiddenRow = attribute(tag, 'r');
    }
  }

  notes(sheet: string, calculation: Calculation): string[] {
    const notes: string[] = [];
    const { hiddenRows, hiddenColumns, formulas, zeros } = this;
    if (hiddenRows > 0) {
      const how = this.isFiltered ? 'hidden by a filter' : 'hidden';
      const from = this.firstHiddenRow ? `, from row ${this.firstHiddenRow}` : '';
      notes.push(
        `${sheet} has ${countOf(hiddenRows, 'row')} ${how}${from}. Hidden rows are read like the ` +
          'others: delete those that should not count.',
      );
    }
    if (hiddenColumns.length > 0) {
      const which = hiddenColumns.slice(0, 10).join(', ');
      notes.push(`${sheet} has hidden columns (${which}), which are read like the others.`);
    }
    if (this.merges.length + this.mergedAcross > 0) {
      notes.push(`${sheet} has merged cells. Each counts in all its rows, in its first column.`);
    }
    const recalculate = 'Have Excel calculate the workbook, and save it again.';
    if (calculation === 'manual' && formulas > 0) {
      notes.push(`${sheet} is calculated by hand, so its formulas may be stale. ${recalculate}`);
    } else if (
      calculation === 'pending' ? zeros > 0 : formulas > FEW_FORMULAS && zeros === formulas
    ) {
      const which = `${countOf(zeros, 'formula')} with no result but 0`;
      notes.push(`${sheet} has ${which}, perhaps never calculated. ${recalculate}`);
    }
    return notes;
  }
}
