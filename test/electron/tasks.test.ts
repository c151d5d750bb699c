import { expect, onTestFinished, test, vi } from 'vitest';
import { Tasks } from '../../solver-worker/workspace/tasks';

test('a task shows once it is slow, with its progress, until it is cancelled', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const tasks = new Tasks(null, { changed: () => {} });
  const outcome = tasks.run('Exporting', ({ signal, onProgress }) => {
    onProgress(0.25);
    return new Promise((resolve) => signal.addEventListener('abort', () => resolve('cleaned up')));
  });
  expect(tasks.list()).toEqual([]);
  vi.advanceTimersByTime(1000);
  expect(tasks.list()).toEqual([{ id: 1, label: 'Exporting', fraction: 0.25 }]);
  tasks.cancel(1);
  expect(await outcome).toBe('cleaned up');
  expect(tasks.list()).toEqual([]);
});
