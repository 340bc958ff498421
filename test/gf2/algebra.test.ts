import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { bitLength, clog2, fromBits, reflect, setBits, toBits, weight } from '../../src/gf2/bits.js';
import { Matrix } from '../../src/gf2/matrix.js';
import {
  degree,
  divide,
  formatPolynomial,
  gcd,
  modulo,
  multiply,
  multiplyMod,
  powerOfX,
} from '../../src/gf2/polynomial.js';
import { Span } from '../../src/gf2/span.js';

const SEEDED = { seed: 1, numRuns: 100 };
const vector = fc.bigInt({ min: 0n, max: 2n ** 200n - 1n });
const modulus = fc.bigInt({ min: 2n, max: 2n ** 130n });
const matrixOf = (random, rows, columns) =>
  new Matrix(
    Array.from({ length: rows }, () => random.bits(columns)),
    columns,
  );
const forAll = (...property) => fc.assert(fc.property(...property), SEEDED);

describe('bit vectors', () => {
  it('agree with their binary digits', () => {
    forAll(vector, (value) => {
      const digits = [...value.toString(2)].toReversed();
      expect(setBits(value)).toEqual(digits.flatMap((digit, place) => (digit === '1' ? [place] : [])));
      expect(bitLength(value)).toBe(value === 0n ? 0 : digits.length);
      expect(fromBits(toBits(value, 200))).toBe(value);
    });
  });

  it('have a length and a weight at any size', () => {
    for (const length of [1, 31, 32, 33, 64, 65, 8191, 16_384, 16_385, 32_768, 70_001]) {
      const ones = (1n << BigInt(length)) - 1n;
      expect([bitLength(ones), bitLength(ones + 1n)]).toEqual([length, length + 1]);
      expect([weight(ones), weight(ones + 1n)]).toEqual([length, 1]);
    }
  });

  it('reflect the CRC-32 polynomial into its reversed form', () => {
    expect(reflect(0x04c11db7n, 32)).toBe(0xedb88320n);
  });

  it('count the bits that tell things apart', () => {
    expect([1, 2, 3, 4, 5, 1024, 1025].map(clog2)).toEqual([0, 1, 2, 2, 3, 10, 11]);
  });
});

describe('polynomials', () => {
  it('multiply without carries', () => {
    expect(multiply(0x3n, 0x8003n)).toBe(0x18005n);
    expect(formatPolynomial(0x18005n)).toBe('x^16 + x^15 + x^2 + 1');
  });

  it('divide into a quotient and a smaller remainder', () => {
    forAll(vector, modulus, (dividend, divisor) => {
      const { quotient, remainder } = divide(dividend, divisor);
      expect(multiply(quotient, divisor) ^ remainder).toBe(dividend);
      expect(degree(remainder)).toBeLessThan(degree(divisor));
    });
  });

  it('have a common factor in their greatest common divisor', () => {
    forAll(modulus, modulus, modulus, (a, b, common) => {
      expect(modulo(gcd(multiply(a, common), multiply(b, common)), common)).toBe(0n);
    });
  });

  it('give powers of x, and their inverses where the modulus is odd', () => {
    forAll(modulus, fc.nat(500), (any, exponent) => {
      const odd = any | 1n;
      expect(powerOfX(exponent, any)).toBe(modulo(1n << BigInt(exponent), any));
      expect(multiplyMod(powerOfX(exponent, odd), powerOfX(-exponent, odd), odd)).toBe(1n);
    });
    expect(() => powerOfX(-1, 0x106n)).toThrow('no inverse');
  });
});

describe('matrices', () => {
  const size = fc.integer({ min: 1, max: 70 });

  it('compose as their actions do', () => {
    forAll(fc.nat(), size, size, size, (seed, rows, inner, columns) => {
      const random = new Random(seed);
      const [left, right, input] = [
        matrixOf(random, rows, inner),
        matrixOf(random, inner, columns),
        random.bits(columns),
      ];
      expect(left.times(right).apply(input)).toBe(left.apply(right.apply(input)));
      expect(left.times(right).transposed()).toEqual(right.transposed().times(left.transposed()));
    });
  });

  it('have an inverse exactly when they multiply by a unit', () => {
    forAll(vector, modulus, (factor, generator) => {
      const matrix = Matrix.multiplier(factor, generator);
      const isUnit = gcd(generator, modulo(factor, generator)) === 1n;
      expect(matrix.inverse()?.times(matrix)).toEqual(
        isUnit ? Matrix.identity(degree(generator)) : undefined,
      );
    });
  });
});

it('a span expresses sums of its members, and nothing else', () => {
  const span = new Span();
  expect([0b0110n, 0b0011n, 0b0101n, 0n].map((member) => span.add(member))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect([0b0101n, 0b0011n, 0b0001n].map((wanted) => span.express(wanted))).toEqual([
    0b11n,
    0b10n,
    undefined,
  ]);
});
