// A bit vector is a non-negative bigint: packed, immutable and of any length. Bit 0 comes first in every list.

/** The vector with only bit `index` set. */
export function unit(index: number): bigint {
  return 1n << BigInt(index);
}

export function mask(width: number): bigint {
  return unit(width) - 1n;
}

export function bitAt(value: bigint, index: number): 0 | 1 {
  return (value >> BigInt(index)) & 1n ? 1 : 0;
}

const HALVINGS = [16384, 8192, 4096, 2048, 1024, 512, 256, 128, 64, 32].map((bits) => ({
  bits,
  shift: BigInt(bits),
}));

export function bitLength(value: bigint): number {
  let length = 0;
  if (value > 0xffffffffn) {
    for (const { bits, shift } of HALVINGS)
      for (let high; (high = value >> shift) > 0n; value = high) length += bits;
  }
  return length + 32 - Math.clz32(Number(value));
}

/** The positions of the set bits, in rising order. */
export function setBits(value: bigint): number[] {
  const digits = value.toString(16);
  const positions: number[] = [];
  for (let place = 0; place < digits.length; place++) {
    const code = digits.charCodeAt(digits.length - 1 - place);
    let nibble = code > 57 ? code - 87 : code - 48;
    for (let position = place * 4; nibble; nibble >>= 1, position++) if (nibble & 1) positions.push(position);
  }
  return positions;
}

export function weight(value: bigint): number {
  const digits = value.toString(32);
  let ones = 0;
  for (let place = 0; place < digits.length; place++) {
    const code = digits.charCodeAt(place);
    ones += popcount(code > 57 ? code - 87 : code - 48);
  }
  return ones;
}

/** The weight of a 32-bit word. */
export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function toBits(value: bigint, width: number): (0 | 1)[] {
  const bits = new Array<0 | 1>(width).fill(0);
  for (const position of setBits(value)) if (position < width) bits[position] = 1;
  return bits;
}

export function fromBits(bits: ArrayLike<number>): bigint {
  let digits = '';
  for (let index = bits.length - 1; index >= 0; index--) digits += bits[index] ? '1' : '0';
  return BigInt(`0b0${digits}`);
}

export function reflect(value: bigint, width: number): bigint {
  return fromBits(toBits(value, width).reverse());
}

/** `0x` and as many digits as `width` bits need. */
export function hex(value: bigint, width = 1): string {
  return `0x${value.toString(16).padStart(Math.ceil(width / 4), '0')}`;
}

/** The bits needed to tell `count` things apart. */
export function clog2(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}
