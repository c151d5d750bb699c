import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../solver-worker/model/errors';
import { idSchema } from '../storage/project';
import { runOrderSchema } from '../storage/run';
import { readVersioned, writeVersioned, type Warn } from '../storage/versioned-file';

const storedOrderSchema = runOrderSchema.extend({
  projectId: idSchema,
  /** Why it failed, if it has. */
  problem: z.string().nullable(),
});

export type StoredOrder = z.infer<typeof storedOrderSchema>;

/** The runs still to do, kept on disk so that an interrupted queue can resume. */
export class QueueFile {
  private readonly path: string;
  private lastSave = Promise.resolve();

  constructor(
    dataFolder: string,
    private readonly warn: Warn,
  ) {
    this.path = join(dataFolder, 'queue.json');
  }

  read(): StoredOrder[] {
    const schema = z.object({ orders: z.array(storedOrderSchema) });
    return readVersioned(this.path, schema, this.warn)?.orders ?? [];
  }

  /** The queue goes on even if it cannot be saved. */
  write(orders: StoredOrder[]): Promise<void> {
    this.lastSave = this.lastSave
      .then(() => writeVersioned(this.path, { orders }))
      .catch((error: unknown) => this.warn(messageOf(error)));
    return this.lastSave;
  }
}
