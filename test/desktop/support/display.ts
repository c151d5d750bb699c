import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasDisplay } from '../../../build/environment';

/** Starts a virtual display for this process, if it has no other. Gives the function that ends it. */
export async function startDisplay() {
  if (hasDisplay()) return () => {};
  const screen = ['-screen', '0', '2880x1800x24'];
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', ...screen], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(xvfb.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
  return () => void xvfb.kill();
}
