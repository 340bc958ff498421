// The first network: again and again, makes one cell of the signals whose sets of rows are most alike.
import type { Random } from '../base/random.js';
import { Pool } from './pool.js';
import { lowestBit } from './row-sets.js';
import type { Start, Task } from './sums.js';

/** What one run of the greedy search prefers. Gains and prices are in terms. */
export interface Style {
  /** How much less a signal's last rows are worth than its first: a heavy signal finds partners anyway. */
  readonly taper: number;
  /** The price of using up the depth limit. */
  readonly caution: number;
  /** What a row must gain to take a cell with a term too many, and cancel that term. */
  readonly cancelGain: number;
}

const LEAST_WINDOW = 64;
/** A prime, so that the window comes to every place. */
const WINDOW_STRIDE = 7919;
const STEPS_PER_MEMBER = 30;
/** A signal stays a candidate while its overlap is this share of the best. */
const SHORTLIST = 0.62;
/** The price of a partner of another depth, which wastes some of the limit. */
const DEPTH_MISMATCH = 1;
/** The most of a signal's rows that a cell is likely to serve. */
const LIKELY_SHARE = 0.8;

class Greedy extends Pool {
  /** What a signal is thought to cost, by the number of rows that have it. */
  private readonly worth: Float64Array;
  /** Partners are sought in a window of `open`, so that one look takes no more steps than this. */
  private readonly stepsPerLook: number;
  private windowStart = 0;
  private readonly candidates: Int32Array;
  private readonly overlaps: Int32Array;
  private candidateCount = 0;
  /** The cell being grown, the rows that have all its members, and the rows that would read it. */
  private readonly members: Int32Array;
  private readonly common: Int32Array;
  private readonly takers: Int32Array;
  private bestSize = 0;
  /** For each member, the takers that lack it. */
  private readonly cancelled: Int32Array;

  constructor(
    task: Task,
    private readonly style: Style,
    random: Random,
    steps: number,
  ) {
    super(task, random, style.caution);
    const { rows, fanIn } = task;
    const signalCount = this.open.length;
    this.worth = new Float64Array(rows.length + 2).map(
      (_, size) => size - (style.taper * size * (size - 1)) / Math.max(8, rows.length),
    );
    this.stepsPerLook = (2 * steps) / this.ones;
    this.candidates = new Int32Array(signalCount);
    this.overlaps = new Int32Array(signalCount);
    this.members = new Int32Array(fanIn);
    this.cancelled = new Int32Array(fanIn);
    this.common = new Int32Array(this.sets.planes.length);
    this.takers = new Int32Array(this.sets.planes.length);
  }

  protected hopeFor(signal: number): number {
    return (this.task.fanIn - 1) * (LIKELY_SHARE * this.worth[this.sets.sizes[signal]] - 0.5);
  }

  protected bestCell(): { terms: number[]; takers: Int32Array } {
    this.gainOf(this.bestSize);
    return { terms: [...this.members.subarray(0, this.bestSize)], takers: this.takers };
  }

  /** Adds partners to `first` one by one. Returns the gain at the best size. */
  protected growCell(first: number): number {
    const { members, common } = this;
    const { planes, sizes } = this.sets;
    if (sizes[first] < 2) return 0;
    let words = 0;
    for (let word = 0; word < common.length; word++) words += +((common[word] = planes[word][first]) !== 0);
    this.candidateCount = Math.min(
      this.openCount,
      Math.max(LEAST_WINDOW, Math.floor(this.stepsPerLook / words)),
    );
    this.work += words * (this.candidateCount + STEPS_PER_MEMBER * members.length);
    this.windowStart = (this.windowStart + WINDOW_STRIDE) % (this.openCount - this.candidateCount + 1);
    members[0] = first;
    let size = 1;
    let best = 0;
    for (let partner; size < members.length && (partner = this.nextPartner(size)) >= 0;) {
      members[size++] = partner;
      for (let word = 0; word < common.length; word++) common[word] &= planes[word][partner];
      const gain = this.gainOf(size);
      if (gain <= best) continue;
      best = gain;
      this.bestSize = size;
    }
    return best;
  }

  /** The candidate that goes best with the first `size` members, or -1. Drops those that go badly. */
  private nextPartner(size: number): number {
    const { members, candidates, overlaps, worth, depths, candidateCount } = this;
    const { sizes } = this.sets;
    const source = size === 1 ? this.open : candidates;
    const from = size === 1 ? this.windowStart : 0;
    const top = this.overlapsOfOthers(members[size - 1], source, from);
    if (top < 2) return -1;
    const cut = Math.max(2, Math.ceil(top * SHORTLIST));
    let kept = 0;
    for (let index = 0; index < candidateCount; index++) {
      const overlap = overlaps[index];
      candidates[kept] = source[from + index];
      overlaps[kept] = overlap;
      kept += (cut - 1 - overlap) >>> 31;
    }
    this.candidateCount = kept;
    // Only a candidate near the top can win now, but the others may suit the next, smaller set of rows.
    const near = top - 1 - (top >> 3);
    const depth = depths[members[0]];
    let partner = -1;
    let best = -Infinity;
    for (let index = 0; index < kept; index++) {
      const overlap = overlaps[index];
      if (overlap < near) continue;
      const signal = candidates[index];
      let score = worth[sizes[signal]] - worth[sizes[signal] - overlap] - worth[overlap];
      for (let place = 0; place < size; place++) score -= worth[sizes[members[place]] - overlap];
      if (depths[signal] !== depth) score -= DEPTH_MISMATCH;
      if (score <= best) continue;
      best = score;
      partner = signal;
    }
    return partner;
  }

  /** Hides `member` while the candidates are compared with the common rows, which saves a test on each. */
  private overlapsOfOthers(member: number, source: Int32Array, from: number): number {
    const { sets, common } = this;
    for (let word = 0; word < common.length; word++) sets.planes[word][member] ^= common[word];
    const top = sets.overlaps(common, source, from, this.candidateCount, this.overlaps);
    for (let word = 0; word < common.length; word++) sets.planes[word][member] ^= common[word];
    return top;
  }

  /** The gain of a cell of the first `size` members. Leaves the rows that would read it in `takers`. */
  private gainOf(size: number): number {
    const { members, takers, cancelled, worth, depths, powers, loads, room, loadPrice } = this;
    const { planes, sizes } = this.sets;
    let deepest = 0;
    let growth = 0;
    for (let place = 0; place < size; place++) {
      const load = powers[depths[members[place]]];
      deepest = Math.max(deepest, load);
      growth -= load;
      cancelled[place] = 0;
    }
    growth += members.length * deepest;
    // A row gains size - 1 terms from the cell, and 2 fewer for each member that it lacks.
    const mayCancel = size - 3 >= this.style.cancelGain;
    let readers = 0;
    let added = 0;
    for (let word = 0; word < takers.length; word++) {
      const plane = planes[word];
      let missOne = 0;
      let missTwo = 0;
      let missMore = 0;
      for (let place = 0; place < size; place++) {
        const missing = ~plane[members[place]];
        missMore |= missTwo & missing;
        missTwo |= missOne & missing;
        missOne |= missing;
      }
      takers[word] = 0;
      const fits = ~(size - 5 >= this.style.cancelGain ? missMore : mayCancel ? missTwo : missOne);
      for (let bits = fits; bits !== 0; bits &= bits - 1) {
        const bit = bits & -bits;
        let extra = growth;
        let saved = size - 1;
        for (let place = 0; (missOne & bit) !== 0 && place < size; place++) {
          if ((plane[members[place]] & bit) !== 0) continue;
          extra += 2 * powers[depths[members[place]]];
          saved -= 2;
        }
        if (loads[32 * word + lowestBit(bit)] + extra > room || saved <= extra * loadPrice) continue;
        takers[word] |= bit;
        readers++;
        added += extra;
        for (let place = 0; (missOne & bit) !== 0 && place < size; place++)
          cancelled[place] += +((plane[members[place]] & bit) === 0);
      }
    }
    if (readers < 2) return 0;
    let gain = -worth[readers] - ((members.length - 1) * worth[2]) / 2 - added * loadPrice;
    for (let place = 0; place < size; place++) {
      const before = sizes[members[place]];
      gain += worth[before] - worth[before - readers + 2 * cancelled[place]];
    }
    return gain;
  }
}

/** Takes about `steps` at most, and far fewer on all but the largest matrices. */
export function shareGreedily(task: Task, style: Style, random: Random, steps: number): Start {
  return new Greedy(task, style, random, steps).run();
}
