import { ipcMain, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { z } from 'zod';
import { SECTIONS } from '.';
import { CancelledError, messageOf, UserError } from '../../solver-worker/model/errors';
import type { Services } from '../services';
import { isAppPage } from '../window/security';
import type { Reply } from './bridge';
import type { Operation } from './operation';

export const OPERATIONS = new Map(
  Object.entries(SECTIONS).flatMap(([section, operations]) =>
    Object.entries<Operation>(operations).map(
      ([name, operation]) => [`${section}.${name}`, operation] as const,
    ),
  ),
);

/** Answers the app's own page in `contents`, and no other sender. */
export function serveApi(contents: WebContents, services: Services): void {
  const isTrusted = ({ senderFrame }: IpcMainInvokeEvent) =>
    senderFrame === contents.mainFrame && isAppPage(senderFrame.url);
  for (const [name, operation] of OPERATIONS) {
    ipcMain.handle(name, (event, input: unknown) => {
      if (!isTrusted(event)) throw new Error(`${name} was asked for by an unknown page.`);
      return answer(operation, input, services);
    });
  }
}

async function answer(operation: Operation, input: unknown, services: Services): Promise<Reply> {
  try {
    const parsed = operation.schema.safeParse(input);
    if (!parsed.success) {
      throw new UserError(`The request is not valid. ${z.prettifyError(parsed.error)}`);
    }
    return { ok: true, value: await operation.run(parsed.data, services) };
  } catch (error) {
    const [message, cancelled] = [messageOf(error), error instanceof CancelledError];
    if (error instanceof UserError) return { ok: false, message, cancelled, fault: error.fault };
    console.error(error);
    return { ok: false, message, cancelled };
  }
}
