import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { stampOf } from '../../solver-worker/formats/fingerprint';

it('a stamp notices a list in a subfolder, but not the app’s own storage', () => {
  const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const stampAfter = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
    return stampOf(join(folder, 'scores.csv'));
  };
  const first = stampAfter('scores.csv', 'Client,Product,Return\nAl,Card,9\n');
  expect(stampAfter('app/projects/1/project.json', '{}')).toBe(first);
  expect(stampAfter('app/unsubscribed.csv', 'Client\nAl\n')).not.toBe(first);
});
