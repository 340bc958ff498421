import { expect, it } from 'vitest';
import { times } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { weight } from '../../src/gf2/bits.js';
import { AffineSet } from '../../src/prove/affine-set.js';

/** Every word that forms in up to six variables can spell. */
function wordsOf(forms): Set<string> {
  const spell = (setting: number) => forms.map((form) => weight(form & BigInt(2 * setting + 1)) & 1).join('');
  return new Set(times(64, spell));
}

it('a join holds both sides, and is the same set exactly if that held the other', () => {
  const random = new Random(1);
  const outcomes = new Set<boolean>();
  for (let round = 0; round < 1000; round++) {
    const [first, second] = [4, 2].map((bits) => times(4, () => random.bits(bits)));
    const set = new AffineSet(first);
    const joined = set.joined(second);
    const [own, other, both] = [first, second, joined.forms].map(wordsOf);
    expect([...own, ...other].filter((word) => !both.has(word))).toEqual([]);
    expect(joined === set).toBe([...other].every((word) => own.has(word)));
    outcomes.add(joined === set);
  }
  expect(outcomes.size).toBe(2);
});

it('an unknown bit holds any value, and only an unknown holds it', () => {
  const set = new AffineSet([2n, undefined]);
  expect(set.joined([1n, 4n])).toBe(set);
  expect(set.joined([undefined, 0n]).forms).toEqual([undefined, undefined]);
});
