import { expect, it } from 'vitest';
import { Builder } from '../../src/netlist/builder.js';
import { proveFrozen } from '../../src/prove/stalls.js';

const WIDTH = 5000;

/** A register that holds while `running` is low, but for the bit `leak`, which takes the value of another. */
function bank(leak?: number) {
  const b = new Builder('lut6');
  const [running, data] = [b.inputBit('running', ''), b.input('data', WIDTH, '')];
  const held = b.wires(WIDTH);
  const next = held.map((net, bit) =>
    b.mux(running, bit === leak ? held[(bit + 2048) % 4096] : net, data[bit]),
  );
  b.connect(held, b.register('held', next));
  b.output('out', held, '');
  b.outputBit('ready', running, '');
  return b.finish();
}

it('thousands of flip-flops are shown to hold', () => {
  expect(proveFrozen(bank(), 'running', 'ready')).toBe(1);
});

it.each([0, 2047, 2048, 4096, WIDTH - 1])('flip-flop %i of thousands is found not to hold', (leak) => {
  expect(() => proveFrozen(bank(leak), 'running', 'ready')).toThrow('a register changes');
});
