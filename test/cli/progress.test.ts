import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { crcsmith, MAIN, scratch } from '../support/cli.js';

const GEN = 'gen CRC-32 --data-width 32 --effort quick --name core';

/** A folder to work in, and a clock that gains a second each time it is read, so that every run is a long one. */
function slowly() {
  const cwd = scratch();
  writeFileSync(join(cwd, 'clock.cjs'), 'let now = 0; Date.now = () => (now += 1000);');
  return { cwd, env: { ...process.env, NODE_OPTIONS: `--require "${join(cwd, 'clock.cjs')}"` } };
}

/** The labels in order of their first showing, and the text after the line was last erased. */
function onTerminal(line: string) {
  const command = `"${process.execPath}" "${MAIN}" ${line}`;
  const { status, stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
    ...slowly(),
    encoding: 'utf8',
  });
  const shown = [...stdout.matchAll(/\[1G([a-z ]+?)( \[.{40}\] \d+%)?, \d+ s/g)];
  const labels = [...new Set(shown.map(([, label, bar]) => (bar ? `${label} [bar]` : label)))];
  return { status, labels, left: stdout.split('\x1b[2K').at(-1)! };
}

it('a terminal is told each phase, and the line is gone before the summary', () => {
  const { status, labels, left } = onTerminal(GEN);
  expect(status).toBe(0);
  expect(labels.slice(0, 2)).toEqual(['building', 'searching [bar]']);
  // A phase is not drawn if the summary overtakes the news of it.
  const later = ['making the test bench', 'proving', 'running the test bench', 'printing'];
  expect(labels.slice(2)).toEqual(later.slice(0, Math.max(2, labels.length - 2)));
  expect(left).toMatch(/^core: CRC-32/);
});

it('the line is gone before an error', () => {
  const { status, labels, left } = onTerminal(`${GEN} --arch flat --target gates --max-depth 1`);
  expect([status, labels[0]]).toEqual([2, 'building']);
  expect(left).toMatch(/^error: --max-depth 1/);
});

it('a command that runs in no thread draws its own bar', () => {
  expect(onTerminal('analyze CRC-32 --work 5').labels).toEqual(['searching [bar]']);
});

it('a pipe is told nothing', () => {
  expect(crcsmith(GEN.split(' '), slowly())).toMatchObject({ status: 0, stderr: '' });
});
