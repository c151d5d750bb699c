import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../model/errors';
import { idSchema } from '../storage/project';
import { roleSchema, runOrderSchema } from '../storage/run';
import {
  readVersioned,
  writeVersioned,
  type StoredFormat,
  type Warn,
} from '../storage/versioned-file';

const storedOrderSchema = runOrderSchema.extend({
  projectId: idSchema,
  /** A run whose data and history it is solved on, in place of today's. */
  basis: idSchema.optional(),
  /** Absent, it is a plan if it has the project's rules and no basis. */
  role: roleSchema.optional(),
  /** A sent run whose date and history it takes, as if that plan had not gone out. */
  insteadOf: idSchema.optional(),
  /** Why it failed, if it has. */
  problem: z.string().nullable(),
});

export type StoredOrder = z.infer<typeof storedOrderSchema>;

const QUEUE_FORMAT: StoredFormat<{ orders: StoredOrder[] }> = {
  schema: z.object({ orders: z.array(storedOrderSchema) }),
  // Later versions only allow more in an order.
  migrations: [(queue) => queue, (queue) => queue],
};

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
    return readVersioned(this.path, QUEUE_FORMAT, this.warn)?.orders ?? [];
  }

  /** The queue goes on even if it cannot be saved. */
  write(orders: StoredOrder[]): Promise<void> {
    this.lastSave = this.lastSave
      .then(() => writeVersioned(this.path, QUEUE_FORMAT, { orders }))
      .catch((error: unknown) => this.warn(messageOf(error)));
    return this.lastSave;
  }
}
