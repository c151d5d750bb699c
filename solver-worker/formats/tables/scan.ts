// Reads a file into batches: a large one on a second thread, while this one uses the batches before.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { checkpoint, type Watch } from '../../model/watch';
import { sharedInt32 } from '../../model/shared-array';
import { distFile } from '../../parallel/dist-file';
import type { JobContext } from '../../parallel/job';
import { JobPool } from '../../parallel/job-pool';
import { allocateBatch, FEW_CELLS, type MemorySource } from './cell-batch';
import { scanCsv, type CsvScan } from './csv-scan';
import type { ParquetScan } from './parquet-scan';
import type { BatchMemory, CellBatch } from './table';

export type Scan = CsvScan | ParquetScan;

/** Below this, starting a thread takes longer than it saves. */
const LARGE_BYTES = 6e6;
/** The batches that the second thread fills in turn, and the most that each holds. */
const RING = { batches: 8, cells: 1 << 17, rows: 1 << 14 };
const STOP_CHECK_MS = 50;
/** The thread is kept this long for the campaign's next table. */
const IDLE_MS = 1000;

async function* scanWith(scan: Scan, memoryFor: MemorySource, watch: Watch) {
  if (scan.format === 'csv') return yield* scanCsv(scan, memoryFor, watch);
  yield* (await import('./parquet-scan')).scanParquet(scan, memoryFor);
}

/** A batch lasts only until the next is asked for. `bytes` is about the size of the table as text. */
export async function* scanFile(
  scan: Scan,
  bytes: number,
  watch: Watch = {},
): AsyncGenerator<CellBatch> {
  let memory: BatchMemory | undefined;
  const memoryFor = (width: number) => (memory ??= allocateBatch(width, FEW_CELLS));
  for await (const batch of isForThread(bytes)
    ? scanOnThread(scan)
    : scanWith(scan, memoryFor, watch)) {
    checkpoint(watch, batch.done);
    yield batch;
  }
}

/** `used` counts the batches that the first thread is done with. */
async function scanJob(
  { scan, used }: { scan: Scan; used: Int32Array },
  { report, stopRequested }: JobContext<CellBatch>,
): Promise<void> {
  const ring: BatchMemory[] = [];
  let made = 0;
  const memoryFor = (width: number) => {
    for (let seen; made - (seen = Atomics.load(used, 0)) >= RING.batches;) {
      checkpoint({ stopRequested }, 0);
      Atomics.wait(used, 0, seen, STOP_CHECK_MS);
    }
    return (ring[made++ % RING.batches] ??= allocateBatch(
      width,
      Math.min(RING.cells, RING.rows * width),
      SharedArrayBuffer,
    ));
  };
  for await (const batch of scanWith(scan, memoryFor, { stopRequested })) report(batch);
}

const warmUpJob = async () => void (await import('./parquet-scan'));

export const SCAN_JOBS = { scan: scanJob, warmUp: warmUpJob };
type ScanPool = JobPool<typeof SCAN_JOBS>;

const threadFile = () => distFile('scanner.cjs');
const isForThread = (bytes: number) =>
  bytes > LARGE_BYTES && availableParallelism() > 1 && existsSync(threadFile());
let idle: { pool: ScanPool; ready?: Promise<void>; timer: NodeJS.Timeout } | undefined;

/** Starts the second thread while the campaign's layout is still being worked out. */
export function expectScan(bytes: number): void {
  if (idle || !isForThread(bytes)) return;
  const pool: ScanPool = new JobPool(threadFile);
  // A failure shows again in the scan itself.
  keepForAWhile(
    pool,
    pool.run('warmUp', undefined).catch(() => {}),
  );
}

async function* scanOnThread(scan: Scan): AsyncGenerator<CellBatch> {
  const { pool, ready, timer } = idle ?? { pool: new JobPool(threadFile) as ScanPool };
  idle = undefined;
  clearTimeout(timer);
  await ready;
  const [used, stop] = [sharedInt32(1), new AbortController()];
  const waiting: CellBatch[] = [];
  let isOver = false;
  let wake = () => {};
  const onUpdate = (batch: CellBatch) => (waiting.push(batch), wake());
  const job = pool.run('scan', { scan, used }, { onUpdate, signal: stop.signal });
  const end = () => ((isOver = true), wake());
  job.then(end, end);
  try {
    while (!isOver || waiting.length > 0) {
      const batch = waiting.shift();
      if (!batch) await new Promise<void>((resolve) => (wake = resolve));
      else {
        yield batch;
        Atomics.add(used, 0, 1);
        Atomics.notify(used, 0);
      }
    }
    // The rows before a fault come first, as they do on one thread.
    await job;
  } finally {
    stop.abort();
    if (isOver) keepForAWhile(pool);
    else void pool.close();
  }
}

function keepForAWhile(pool: ScanPool, ready?: Promise<void>): void {
  if (idle) return void pool.close();
  const timer = setTimeout(() => ((idle = undefined), void pool.close()), IDLE_MS).unref();
  idle = { pool, ready, timer };
}
