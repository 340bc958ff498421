import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { crcJob } from '../../../src/crc/job.js';
import { smallestMeeting } from '../../../src/host/fmax.js';
import { crcsmith, scratch } from '../../support/cli.js';

const GEN = ['gen', 'CRC-8', '--data-width', '16', '--effort', 'quick'];

it('--fmax places and routes, and reports the median of five seeds', () => {
  const { target, timing, luts } = JSON.parse(
    crcsmith([...GEN, '--fmax', '20.5', '--json'], { cwd: scratch() }).stdout,
  );
  expect(target).toBe('lut4');
  expect(timing.runs).toHaveLength(5);
  expect(timing.mhz).toBe(timing.runs.toSorted((a, b) => a - b)[2]);
  expect(timing.mhz).toBeGreaterThan(20.5);
  expect(timing.logicCells).toBeGreaterThan(luts);
  expect(timing.gbps).toBeCloseTo((16 * timing.mhz) / 1000, 1);
});

it.each([
  [['--pnr', 'ice40'], /apt-get install nextpnr-ice40/],
  [['--pnr', 'xilinx'], /Use one of: ice40/],
  [['--fmax', '0'], /clock rate in MHz/],
  [['--fmax', '200kHz'], /clock rate such as/],
])('refuses %j on a machine with no tools', (flags, message) => {
  const cwd = scratch();
  expect(crcsmith([...GEN, ...flags], { cwd, env: { PATH: cwd } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});

it('the search takes designs in order of size until one is fast enough', async () => {
  const jobWith = (defaults) =>
    crcJob({ crc: 'CRC-8', dataWidth: 32, effort: 'quick', target: 'lut4', ...defaults });
  // A stand-in for the router, to which each design that it is shown is 100 MHz faster than the last.
  const search = (mhz) => {
    let shown = 0;
    return smallestMeeting(mhz, jobWith, { placeAndRoute: async () => ({ mhz: 100 * ++shown, runs: [] }) });
  };
  const [slow, fast] = [(await search(100)).report, (await search(250)).report];
  expect([slow.timing.mhz, fast.timing.mhz]).toEqual([100, 300]);
  expect(fast.luts).toBeGreaterThanOrEqual(slow.luts);
  await expect(search(5000)).rejects.toThrow(
    /No core reaches 5000 MHz. The fastest runs at \d00: crcsmith gen/,
  );
});
