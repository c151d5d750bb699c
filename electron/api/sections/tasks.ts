import { z } from 'zod';
import { noInput, operation } from '../operation';

export const tasks = {
  list: operation(noInput, (_, { tasks }) => tasks.list()),
  cancel: operation(z.int(), (id, { tasks }) => tasks.cancel(id)),
};
