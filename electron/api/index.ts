import type { z } from 'zod';
import type { Operation } from './operation';
import { app } from './sections/app';
import { campaigns } from './sections/campaigns';
import { optOuts } from './sections/opt-outs';
import { sending } from './sections/sending';
import { undo } from './sections/undo';
import { generator } from './sections/generator';
import { history } from './sections/history';
import { imports } from './sections/imports';
import { exporting } from './sections/exporting';
import { instances } from './sections/instances';
import { measuring } from './sections/measuring';
import { modelFile } from './sections/model-file';
import { pairs } from './sections/pairs';
import { matrix } from './sections/matrix';
import { projects } from './sections/projects';
import { queue } from './sections/queue';
import { results } from './sections/results';
import { runs } from './sections/runs';
import { scenarios } from './sections/scenarios';
import { storage } from './sections/storage';
import { tasks } from './sections/tasks';

/** All that the window may ask of the main process. It types both ends of every message. */
export const SECTIONS = {
  app,
  campaigns,
  exporting,
  generator,
  history,
  imports,
  instances,
  measuring,
  modelFile,
  optOuts,
  pairs,
  matrix,
  projects,
  queue,
  results,
  runs,
  scenarios,
  sending,
  storage,
  tasks,
  undo,
};

type Sections = typeof SECTIONS;

type Call<Op> =
  Op extends Operation<infer Schema, infer Output>
    ? (input: z.input<Schema>) => Promise<Awaited<Output>>
    : never;

/** The API as the window sees it. */
export type Api = {
  readonly [Section in keyof Sections]: {
    readonly [Name in keyof Sections[Section]]: Call<Sections[Section][Name]>;
  };
};
