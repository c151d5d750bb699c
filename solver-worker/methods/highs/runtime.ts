import loadHighs from 'highs';

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

let runtime: Promise<Highs> | undefined;

/** This thread's HiGHS, compiled on first use. */
export function highsRuntime(): Promise<Highs> {
  return (runtime ??= loadHighs());
}
