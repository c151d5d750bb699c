import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Random } from '../../solver-worker/model/random';
import { distFile } from '../../solver-worker/threads/dist-file';

export const CLI = distFile('cli.cjs');

/** Starts the built command line. `args` is split at spaces. */
export function startOfferplan(cwd, args) {
  const child = spawn(process.execPath, [CLI, ...args.split(' ')], { cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export const offerplan = (cwd, args) => startOfferplan(cwd, args).ended;

export const jsonLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Its best plan offers product 1 to clients 1 and 2 and product 2 to client 3: 13 + `bonus`. */
export function easyInstance(bonus = 0) {
  return `3 2 0.10\n1 1 ${6 + bonus} 2 1\n1 1 5 2 1\n1 1 2 7 1\n1 1\n10 10\n1 1\n`;
}

/** One that the milp method needs minutes to prove. */
export function hardInstance() {
  const [clients, products] = [1000, 15];
  const random = new Random(1);
  const draws = (low, high) =>
    Array.from({ length: products }, () => random.integer(low, high)).join(' ');
  const client = () => `${draws(1, 3)} ${draws(0, 16)} ${random.integer(1, 3)}`;
  const rows = Array.from({ length: clients }, client);
  const rules = [draws(130, 260), draws(400, 520), draws(1300, 1900)];
  return [`${clients} ${products} 0.10`, ...rows, ...rules].join('\n');
}
