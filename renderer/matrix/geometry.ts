// The matrix's measures, in CSS pixels.
import type { MatrixColumn } from './columns';

export const ROW_HEIGHT = 30;
export const HEADER_HEIGHT = 46;

/** Client, offers against the limit, and profit: they stay in view as the products scroll by. */
export const FROZEN_WIDTHS = [124, 112, 92];
export const FROZEN_COLUMNS = FROZEN_WIDTHS.length;
export const FROZEN_WIDTH = FROZEN_WIDTHS.reduce((total, width) => total + width);

const WIDEST_FOR_HEADING = 168;
/** The usual letter of a heading and of the note below it, and the padding around them all. */
const HEADING = { letter: 7, noteLetter: 6, padding: 21 };
/** Drawn beyond each edge, since sideways scrolling does not wait for the page. */
const SPARE_COLUMNS = 4;

/** Chromium cuts an element off at 33.5 million pixels divided by the display's scale. */
const TALLEST_ELEMENT = 4_000_000;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * How far the rows can move (`maxOffset`), and how far the scroll bar can (`maxScroll`). Past the
 * tallest element the second is shorter, and each pixel of it stands for several.
 */
export function scrollRange(rowCount: number, bodyHeight: number) {
  const maxOffset = Math.max(0, rowCount * ROW_HEIGHT - bodyHeight);
  return { maxOffset, maxScroll: Math.min(maxOffset, TALLEST_ELEMENT) };
}

export function rowsInView(offset: number, bodyHeight: number, rowCount: number): Span {
  const end = Math.min(rowCount, Math.ceil((offset + bodyHeight) / ROW_HEIGHT));
  return { start: Math.min(end, Math.floor(offset / ROW_HEIGHT)), end };
}

/** Few products share the room; many get what their headings need, and scroll. */
export function productWidth(products: readonly MatrixColumn[], viewWidth: number): number {
  const share = Math.floor((viewWidth - FROZEN_WIDTH) / products.length);
  const widths = products.flatMap(({ name, note }) => [
    name.length * HEADING.letter,
    note.length * HEADING.noteLetter,
  ]);
  const needed = Math.max(...widths) + HEADING.padding;
  return clamp(Math.max(share, needed), products[0].leastWidth, WIDEST_FOR_HEADING);
}

export function productsInView(scrollLeft: number, viewWidth: number, width: number): Span {
  return {
    start: Math.max(0, Math.floor(scrollLeft / width) - SPARE_COLUMNS),
    end: Math.ceil((scrollLeft + viewWidth - FROZEN_WIDTH) / width) + SPARE_COLUMNS,
  };
}

export const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(most, value));

export const indicesOf = ({ start, end }: Span) =>
  Array.from({ length: Math.max(0, end - start) }, (_, index) => start + index);
