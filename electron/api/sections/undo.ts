import { z } from 'zod';
import { operation } from '../operation';

export const undo = {
  /** Takes the `undo` that a removal gave. */
  restore: operation(z.uuid(), (token, { trash }) => trash.undo(token)),
};
