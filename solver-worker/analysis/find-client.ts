import type { Instance } from '../model/instance';
import { textAt, type TextColumn } from '../model/text-column';

/** Finds a client by its own ID, in any letter case, or failing that by its number from 1. */
export function findClient({ clients, clientIds }: Instance, query: string): number | null {
  const text = query.trim();
  const byId = clientIds && findId(clientIds, text);
  if (byId !== null) return byId;
  if (!/^(\d+|\d{1,3}([,.'’\s]\d{3})+)$/.test(text)) return null;
  const number = Number(text.replace(/\D/g, ''));
  return number >= 1 && number <= clients ? number - 1 : null;
}

function findId(ids: TextColumn, text: string): number | null {
  const length = Buffer.byteLength(text);
  const lowerCase = text.toLowerCase();
  let inOtherCase: number | null = null;
  for (let client = 0; client < ids.starts.length - 1; client++) {
    if (ids.starts[client + 1] - ids.starts[client] !== length) continue;
    const id = textAt(ids, client);
    if (id === text) return client;
    if (id.toLowerCase() === lowerCase) inOtherCase ??= client;
  }
  return inOtherCase;
}
