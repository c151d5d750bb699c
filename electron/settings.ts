import { join } from 'node:path';
import Store from 'electron-store';
import { z } from 'zod';
import { explainingWriteErrors } from '../solver-worker/files/file-errors';
import { projectSchema } from '../solver-worker/workspace/storage/project';
import { readVersioned, type Warn } from '../solver-worker/workspace/storage/versioned-file';

export const themeSchema = z.enum(['system', 'light', 'dark']);

const settingsSchema = z.object({
  version: z.int().default(1),
  theme: themeSchema.default('system'),
  window: z
    .object({
      bounds: z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() }),
      maximized: z.boolean(),
    })
    .nullable()
    .default(null),
  dialogFolder: z.string().nullable().default(null),
  projects: z.array(projectSchema).default([]),
});

type Values = z.infer<typeof settingsSchema>;

/** The theme, the window's place and the project list, in electron-store. */
export class Settings {
  private readonly path: string;
  private values: Values;
  private store: Store<Values> | undefined;

  constructor(
    private readonly dataFolder: string,
    warn: Warn,
  ) {
    this.path = join(dataFolder, 'settings.json');
    // Read here first: electron-store would overwrite a damaged or a newer file.
    const format = { schema: settingsSchema, migrations: [] };
    this.values = readVersioned(this.path, format, warn) ?? settingsSchema.parse({});
  }

  get<Key extends keyof Values>(key: Key): Values[Key] {
    return this.values[key];
  }

  set<Key extends keyof Values>(key: Key, value: Values[Key]): void {
    const values = { ...this.values, [key]: value };
    explainingWriteErrors(this.path, () => {
      this.store ??= new Store<Values>({ cwd: this.dataFolder, name: 'settings' });
      this.store.store = values;
    });
    this.values = values;
  }
}
