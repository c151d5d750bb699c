// Hands a job its input one item at a time, where all of it at once would not fit in memory.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';

export interface Feed {
  readonly channel: string;
  readonly count: number;
}

/** Serves the items for as long as `consume` runs. `load` must not reject. */
export async function withFeed<Output>(
  count: number,
  load: (index: number) => Promise<unknown>,
  consume: (feed: Feed) => Promise<Output>,
): Promise<Output> {
  const channel = new BroadcastChannel(randomUUID());
  let [next, open] = [0, true];
  channel.onmessage = async () => {
    const item = await load(next++);
    if (open) channel.postMessage(item);
  };
  try {
    return await consume({ channel: channel.name, count });
  } finally {
    open = false;
    channel.close();
  }
}

/** The job's end of a feed. */
export async function* itemsOf<Item>(feed: Feed): AsyncGenerator<Item> {
  const channel = new BroadcastChannel(feed.channel);
  try {
    for (let index = 0; index < feed.count; index++) {
      yield await new Promise<Item>((resolve) => {
        channel.onmessage = ({ data }) => resolve(data);
        channel.postMessage('next');
      });
    }
  } finally {
    channel.close();
  }
}
