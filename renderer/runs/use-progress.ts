import { api, type Answer } from '../api/client';
import { useApi } from '../api/queries';

export type QueueProgress = Answer<typeof api.queue.progress>;
export type RunningRun = QueueProgress['running'][number];

const TICK_MS = 400;

/** How far the queue is, kept fresh for as long as it has work. */
export function useProgress(): QueueProgress | undefined {
  return useApi(api.queue.progress, undefined, {
    refetchInterval: ({ state }) => (state.data?.left ? TICK_MS : false),
  }).data;
}
