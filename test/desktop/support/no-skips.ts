/** A Playwright reporter. Where the desktop tests are required, a skipped one fails the run. */
export default class NoSkips {
  skipped = [];

  onTestEnd(test, { status }) {
    if (status === 'skipped') this.skipped.push(test.title);
  }

  onEnd() {
    if (!process.env.OFFERPLAN_REQUIRE_DESKTOP || this.skipped.length === 0) return undefined;
    console.error(`No desktop test may be skipped here, but these were:`, this.skipped);
    return { status: 'failed' };
  }
}
