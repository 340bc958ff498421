/** Gives each distinct vector a place, in the order in which they are first met. */
export class Numbering {
  readonly vectors: bigint[] = [];
  /** Keyed by digits: V8 hashes only the low 64 bits of a bigint, so long sparse vectors would all collide. */
  private readonly places = new Map<string, number>();

  placeOf(vector: bigint): number {
    const key = vector.toString(32);
    if (!this.places.has(key)) this.places.set(key, this.vectors.push(vector) - 1);
    return this.places.get(key)!;
  }
}
