import { literalFormat } from '../formats/xlsx/write';

/** From here on, a page's amounts are shown without cents. */
const WHOLE_FROM = 1000;

/** Shows amounts of about one size in a currency: a sign such as `€`, or a code such as `EUR`. */
export class Money {
  private readonly sign: string;
  private readonly decimals: number;

  constructor(
    readonly currency: string | null | undefined,
    size: number,
  ) {
    const own = currency?.trim() ?? '';
    this.sign = /\p{L}$/u.test(own) ? `${own}\u00a0` : own;
    const magnitude = Math.abs(size);
    this.decimals = magnitude >= WHOLE_FROM ? 0 : magnitude > 0 && magnitude < 0.05 ? 4 : 2;
  }

  text(value: number): string {
    const digits = { minimumFractionDigits: this.decimals, maximumFractionDigits: this.decimals };
    const figure = Math.abs(value).toLocaleString('en', digits);
    return `${value < 0 && /[1-9]/.test(figure) ? '−' : ''}${this.sign}${figure}`;
  }

  /** For a spreadsheet's cell. */
  get formatCode(): string {
    const fraction = this.decimals > 0 ? `.${'0'.repeat(this.decimals)}` : '';
    return `${this.sign && literalFormat(this.sign)}#,##0${fraction}`;
  }
}
