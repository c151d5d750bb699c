import { api } from '../api/client';
import { decimalMarkInUse } from '../shared/decimal-mark';
import { countOf } from '../shared/format';
import { notify } from '../shared/notify';
import type { Span } from './geometry';
import type { Listing } from './use-matrix-rows';

export async function copyRows(
  listing: Listing,
  { start, end }: Span,
  products: number[],
): Promise<void> {
  const count = end - start;
  const decimalMark = decimalMarkInUse();
  const { html, text } = await api.matrix.clipboardTable({
    ...listing,
    start,
    count,
    products,
    decimalMark,
  });
  // A copy event is the one way to write HTML that needs no permission and suits every Electron.
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/html', html);
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!copied) throw new Error('The rows could not be copied. Try again, or select fewer.');
  notify.success(`Copied ${countOf(count, 'row')} with the headings, ready to paste into Excel.`);
}
