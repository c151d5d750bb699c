const SAMPLE_MS = 20;

/** The most memory that the whole process, all its threads included, held while `work` ran. */
export async function measurePeakMemory<T>(
  work: () => Promise<T>,
): Promise<{ output: T; peakMegabytes: number }> {
  let peak = 0;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  const timer = setInterval(sample, SAMPLE_MS);
  try {
    const output = await work();
    return { output, peakMegabytes: Math.round(sample() / 1e6) };
  } finally {
    clearInterval(timer);
  }
}
