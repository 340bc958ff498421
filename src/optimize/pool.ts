// The signals that the rows still sum, from which a greedy search makes one shared cell after another.
import { most, sum, times } from '../base/lists.js';
import type { Random } from '../base/random.js';
import { capacity, powers } from './depth.js';
import { lowestBit, RowSets } from './row-sets.js';
import type { Start, Task } from './sums.js';

export const UNKNOWN = 1e9;
/** A cell is made if it gains this share of what the best might. */
const HASTE = 0.96;

export abstract class Pool {
  protected work = 0;
  protected readonly ones: number;
  protected readonly sets: RowSets;
  protected readonly depths: Int32Array;
  protected readonly powers: Float64Array;
  /** The Kraft sum of each row, and the most it may be. */
  protected readonly loads: Float64Array;
  protected readonly room: number;
  /** The price of adding 1 to a row's Kraft sum. */
  protected readonly loadPrice: number;
  /** The signals that may yet join a cell. */
  protected readonly open: Int32Array;
  protected openCount = 0;
  /** The gain of a signal's best cell when it was last sought. */
  private readonly hopes: Float64Array;
  private readonly shared: number[][] = [];

  /** `caution` is the price of using up a row's depth limit, as a share of the row's terms. */
  constructor(
    protected readonly task: Task,
    random: Random,
    caution: number,
  ) {
    const { rows, arrival, fanIn, maxDepth } = task;
    this.ones = sum(rows.map((row) => row.length));
    // Every cell takes at least two terms from the rows.
    const signalCount = arrival.length + rows.length + Math.ceil(this.ones / 2);
    this.sets = new RowSets(rows.length, signalCount);
    this.depths = new Int32Array(signalCount);
    this.depths.set(arrival);
    this.hopes = new Float64Array(signalCount).fill(UNKNOWN);
    this.powers = powers(fanIn, maxDepth);
    this.loads = Float64Array.from(rows, (terms) => sum(terms.map((term) => this.powers[arrival[term]])));
    this.room = capacity(task, maxDepth);
    this.loadPrice = (caution * this.ones) / rows.length / this.room;
    this.open = new Int32Array(signalCount);
    rows.forEach((terms, row) => terms.forEach((term) => this.sets.toggle(term, row)));
    for (const input of arrival.keys()) {
      const place = random.below(++this.openCount);
      this.open[input] = this.open[place];
      this.open[place] = input;
    }
  }

  /** The gain of the best cell that has `first`, or 0 if none is worth making. */
  protected abstract growCell(first: number): number;

  /** That cell's terms, and the rows that take it. Each of those rows gives up the terms, or cancels them. */
  protected abstract bestCell(): { terms: number[]; takers: Int32Array };

  /** No less than `growCell` is likely to give, for a signal that has just changed. */
  protected abstract hopeFor(signal: number): number;

  run(): Start {
    for (let bar = UNKNOWN; bar > 0; bar = HASTE * Math.min(bar, this.closeSpent())) this.pass(bar);
    const rows = times(this.task.rows.length, (): number[] => []);
    const signalCount = this.task.arrival.length + rows.length + this.shared.length;
    for (let signal = 0; signal < signalCount; signal++)
      for (const row of this.sets.rowsOf(signal)) rows[row].push(signal);
    return { sums: [...rows, ...this.shared], work: this.work };
  }

  /** Makes every cell that gains at least `bar`. Gains seldom rise, so an old one spares most signals a look. */
  private pass(bar: number): void {
    const { open, hopes } = this;
    for (let index = 0; index < this.openCount; index++) {
      const signal = open[index];
      while (hopes[signal] >= bar && (hopes[signal] = this.growCell(signal)) >= bar) this.share();
    }
  }

  /** Drops the signals that fewer than two rows have. Returns the highest hope of the rest. */
  private closeSpent(): number {
    const { open, openCount, hopes } = this;
    let highest = 0;
    this.openCount = 0;
    for (let index = 0; index < openCount; index++) {
      const signal = open[index];
      if (this.sets.sizes[signal] < 2) continue;
      open[this.openCount++] = signal;
      highest = Math.max(highest, hopes[signal]);
    }
    return highest;
  }

  private share(): void {
    const { task, depths } = this;
    const { terms, takers } = this.bestCell();
    const cell = task.arrival.length + task.rows.length + this.shared.push(terms) - 1;
    depths[cell] = 1 + most(terms.map((term) => depths[term]));
    this.open[this.openCount++] = cell;
    for (const signal of [...terms, cell]) {
      for (let word = 0; word < takers.length; word++) {
        for (let bits = takers[word]; bits !== 0; bits &= bits - 1) {
          const row = 32 * word + lowestBit(bits);
          this.loads[row] += this.sets.toggle(signal, row) * this.powers[depths[signal]];
        }
      }
      this.hopes[signal] = this.hopeFor(signal);
    }
  }
}
