// A first network of LUTs. Take each signal's set of rows as a point: a cell is then a centre, and each member is left
// with the rows in which it differs from the centre. Centre and members are improved in turn, as in k-means.
import type { Random } from '../base/random.js';
import { popcount } from '../gf2/bits.js';
import { Pool, UNKNOWN } from './pool.js';
import { lowestBit } from './row-sets.js';
import type { Start, Task } from './sums.js';

/** With more rows, or fewer inputs for each, a signal has no near neighbours. */
const MOST_ROWS = 64;
const LEAST_INPUTS_PER_ROW = 4;
/** The neighbours from which a signal's partners are taken. */
const SHORTLIST = 80;
/** The centres tried for a signal. More pay where there are more signals to choose from. */
const CENTRES = { least: 4, most: 24, perSignal: 1 / 80 };
const ROUNDS = 3;
/** The price, in terms, of a partner of another depth. */
const DEPTH_MISMATCH = 0.1;
const CAUTION = 0.015;

class Clusterer extends Pool {
  /** The terms that it is thought to take to bring a signal to so many rows: further rows come ever cheaper. */
  private readonly worth: Float64Array;
  private readonly overlaps: Int32Array;
  private readonly tally: Int32Array;
  private readonly shortlist = new Int32Array(SHORTLIST);
  private listed = 0;
  private readonly centre: Int32Array;
  /** The members, what each gains by the centre, and the rows that each would be left with. */
  private readonly members: Int32Array;
  private readonly gains: Float64Array;
  private readonly left: Int32Array;
  private size = 0;
  private best = { terms: [] as number[], takers: new Int32Array() };

  constructor(
    task: Task,
    private readonly random: Random,
  ) {
    super(task, random, CAUTION);
    const rows = task.rows.length;
    this.worth = new Float64Array(rows + 2).map(
      (_, size) => size && 1 + ((size - 1) * rows) / (2 * (rows + size - 1)),
    );
    this.overlaps = new Int32Array(this.open.length);
    this.tally = new Int32Array(2 * rows + 2);
    this.centre = new Int32Array(this.sets.planes.length);
    this.members = new Int32Array(task.fanIn);
    this.gains = new Float64Array(task.fanIn);
    this.left = new Int32Array(task.fanIn);
  }

  protected hopeFor(): number {
    return UNKNOWN;
  }

  protected bestCell(): { terms: number[]; takers: Int32Array } {
    return this.best;
  }

  protected growCell(first: number): number {
    const { centre, shortlist, random } = this;
    if (this.sets.sizes[first] < 2) return 0;
    this.listNeighbours(first);
    const centres = Math.min(
      CENTRES.most,
      Math.max(CENTRES.least, CENTRES.perSignal * this.task.arrival.length),
    );
    let best = 0;
    for (let tried = 0; tried < centres && this.listed > 0; tried++) {
      const a = tried === 0 ? first : shortlist[random.below(this.listed)];
      const b = shortlist[random.below(this.listed)];
      this.sets.planes.forEach(
        (plane, word) => (centre[word] = (plane[a] & plane[b]) | (plane[first] & (plane[a] | plane[b]))),
      );
      for (let round = 0; round < ROUNDS; round++) {
        this.chooseMembers(first);
        if (this.size < 2 || !this.moveCentre()) break;
      }
      const gain = this.size < 2 ? 0 : this.fitCentre();
      if (gain <= best) continue;
      best = gain;
      this.best = { terms: [...this.members.subarray(0, this.size)], takers: centre.slice() };
    }
    return best;
  }

  /** Lists the signals nearest to `first`, by counting how many lie at each distance. */
  private listNeighbours(first: number): void {
    const { centre, open, openCount, overlaps, tally, depths } = this;
    const { planes, sizes } = this.sets;
    planes.forEach((plane, word) => (centre[word] = plane[first]));
    this.sets.overlaps(centre, open, 0, openCount, overlaps);
    this.work += (centre.length + 1) * openCount;
    tally.fill(0);
    const last = tally.length - 1;
    for (let index = 0; index < openCount; index++) {
      const signal = open[index];
      // Twice the rows in which the two differ, less the neighbour's own: a heavy one has more to gain.
      const distance =
        3 * sizes[first] + sizes[signal] - 4 * overlaps[index] + +(depths[signal] !== depths[first]);
      overlaps[index] = signal === first || overlaps[index] === 0 ? last : Math.min(last, distance);
      tally[overlaps[index]]++;
    }
    let cut = 0;
    let ties = SHORTLIST;
    for (; cut < last - 1 && tally[cut] < ties; cut++) ties -= tally[cut];
    this.listed = 0;
    for (let index = 0; index < openCount; index++)
      if (overlaps[index] < cut || (overlaps[index] === cut && ties-- > 0))
        this.shortlist[this.listed++] = open[index];
  }

  /** Takes `first`, and the neighbours that gain most by the centre. */
  private chooseMembers(first: number): void {
    const { centre, shortlist, listed, overlaps, members, gains, worth, depths } = this;
    const { sizes } = this.sets;
    const readers = this.readers();
    this.size = 1;
    members[0] = first;
    if (readers === 0) return;
    this.sets.overlaps(centre, shortlist, 0, listed, overlaps);
    this.work += (centre.length + 1) * listed;
    for (let index = 0; index < listed; index++) {
      const signal = shortlist[index];
      const mismatch = depths[signal] === depths[first] ? 0 : DEPTH_MISMATCH;
      const gain = worth[sizes[signal]] - worth[sizes[signal] + readers - 2 * overlaps[index]] - mismatch;
      if (gain <= (this.size < members.length ? 0 : gains[this.size - 1])) continue;
      if (this.size < members.length) this.size++;
      let place = this.size - 1;
      for (; place > 1 && gains[place - 1] < gain; place--) {
        gains[place] = gains[place - 1];
        members[place] = members[place - 1];
      }
      gains[place] = gain;
      members[place] = signal;
    }
  }

  /** Adds or drops each row where that pays. Returns whether any did. */
  private moveCentre(): boolean {
    const { centre, members, size, left, worth } = this;
    this.countLeft();
    let readers = this.readers();
    let moved = false;
    for (let word = 0; word < centre.length; word++) {
      const plane = this.sets.planes[word];
      let rows = centre[word];
      for (let place = 0; place < size; place++) rows |= plane[members[place]];
      this.work += size * popcount(rows);
      for (; rows !== 0; rows &= rows - 1) {
        const bit = rows & -rows;
        const step = centre[word] & bit ? -1 : 1;
        let price = worth[readers + step] - worth[readers];
        for (let place = 0; place < size; place++)
          price += worth[left[place] + (plane[members[place]] & bit ? -step : step)] - worth[left[place]];
        if (price >= 0) continue;
        for (let place = 0; place < size; place++) left[place] += plane[members[place]] & bit ? -step : step;
        centre[word] ^= bit;
        readers += step;
        moved = true;
      }
    }
    return moved;
  }

  /** Drops the rows that the cell would take past the depth limit, and returns its gain. */
  private fitCentre(): number {
    const { centre, members, size, left, worth, depths, powers, loads, room } = this;
    const { planes, sizes } = this.sets;
    let own = 0;
    for (let place = 0; place < size; place++)
      own = Math.max(own, members.length * powers[depths[members[place]]]);
    let added = 0;
    for (let word = 0; word < centre.length; word++) {
      for (let rows = centre[word]; rows !== 0; rows &= rows - 1) {
        const bit = rows & -rows;
        let extra = own;
        for (let place = 0; place < size; place++)
          extra += (planes[word][members[place]] & bit ? -1 : 1) * powers[depths[members[place]]];
        if (loads[32 * word + lowestBit(bit)] + extra > room) centre[word] ^= bit;
        else added += extra;
      }
    }
    this.countLeft();
    const readers = this.readers();
    let saved = -readers;
    let gain = -worth[readers] - added * this.loadPrice;
    for (let place = 0; place < size; place++) {
      saved += sizes[members[place]] - left[place];
      gain += worth[sizes[members[place]]] - worth[left[place]];
    }
    // Every cell takes the same terms, so that is left out of the gain. It must save more than those.
    return readers > 1 && saved >= members.length ? gain : 0;
  }

  private readers(): number {
    let readers = 0;
    for (const rows of this.centre) readers += popcount(rows);
    return readers;
  }

  private countLeft(): void {
    const { centre, members, left } = this;
    for (let place = 0; place < this.size; place++) {
      left[place] = 0;
      for (let word = 0; word < centre.length; word++)
        left[place] += popcount(centre[word] ^ this.sets.planes[word][members[place]]);
    }
  }
}

/** Undefined among gates, and for a matrix that is not wide. */
export function shareByClusters(task: Task, random: Random): Start | undefined {
  const { fanIn, rows, arrival } = task;
  const isWide = rows.length <= MOST_ROWS && arrival.length >= LEAST_INPUTS_PER_ROW * rows.length;
  return fanIn > 2 && isWide ? new Clusterer(task, random).run() : undefined;
}
