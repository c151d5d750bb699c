import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasDisplay } from '../../../build/environment';
import { packageForTests } from '../../../build/package-for-tests';

/**
 * Packages the app, unless OFFERPLAN_APP names an executable to test, and starts a virtual display
 * if there is no other. Gives the function that ends it.
 */
export default async function prepare() {
  process.env.OFFERPLAN_APP ??= await packageForTests();
  if (hasDisplay()) return () => {};
  const screen = ['-screen', '0', '2880x1800x24'];
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', ...screen], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(xvfb.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
  return () => void xvfb.kill();
}
