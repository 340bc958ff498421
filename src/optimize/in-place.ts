// A step that adds one wire to another, before a matrix or behind it, adds a column to a column or a row to a row.
// Steps that leave the matrix much sparser are taken first, which finds the layers that a cipher's matrix was made of.
// A whole decomposition of this kind is deep and ends in poor steps, so the greedy search gets what is left.
import { most, sum, times } from '../base/lists.js';
import type { Random } from '../base/random.js';
import { bitAt, popcount, setBits, unit } from '../gf2/bits.js';
import { Matrix } from '../gf2/matrix.js';
import { SumGraph } from './sum-graph.js';
import type { Start, Task } from './sums.js';

const WIDEST = 64;
/** A gain is counted in these parts, of which the last few are drawn at random to break ties. */
const PARTS = 1024;
const MORE_SYMMETRY = 0.7;

/** At the end of the rows (0) or the columns (1), adds one line to another. */
type Step = readonly [end: number, source: number, target: number];

/** The rows or the columns of a matrix, as two words each. */
class Lines {
  readonly weights: Int32Array;
  private readonly low: Int32Array;
  private readonly high: Int32Array;

  constructor(lines: readonly bigint[]) {
    this.low = Int32Array.from(lines, (line) => Number(BigInt.asIntN(32, line)));
    this.high = Int32Array.from(lines, (line) => Number(BigInt.asIntN(32, line >> 32n)));
    this.weights = this.low.map((word, line) => popcount(word) + popcount(this.high[line]));
  }

  placesIn(line: number): number[] {
    return times(WIDEST, (place) => place).filter((place) => this.has(line, place));
  }

  /** How many ones fewer `target` has once `source` is added to it. */
  gain(source: number, target: number): number {
    const { low, high } = this;
    const left = popcount(low[source] ^ low[target]) + popcount(high[source] ^ high[target]);
    return left === 0 ? -WIDEST : this.weights[target] - left;
  }

  /** `across` is the same matrix the other way. */
  add(source: number, target: number, across: Lines): void {
    for (const place of this.placesIn(source)) {
      this.flip(target, place);
      across.flip(place, target);
    }
  }

  private has(line: number, place: number): boolean {
    return (((place < 32 ? this.low : this.high)[line] >>> place) & 1) === 1;
  }

  private flip(line: number, place: number): void {
    this.weights[line] += this.has(line, place) ? -1 : 1;
    (place < 32 ? this.low : this.high)[line] ^= 1 << place;
  }
}

/** One end of the circuit. To add a line of a matrix to another adds, the other way round, a line of its inverse. */
interface End {
  readonly lines: Lines;
  readonly inverse?: Lines;
  /** The levels between each line and this end. */
  readonly levels: number[];
  readonly steps: [source: number, target: number][];
}

function endOf(lines: readonly bigint[], inverse: readonly bigint[] | undefined): End {
  return {
    lines: new Lines(lines),
    inverse: inverse && new Lines(inverse),
    levels: lines.map(() => 0),
    steps: [],
  };
}

/** The step with the greatest gain of `least` or more, among those that take no end past `deepest` levels. */
function bestStep(ends: readonly End[], deepest: number, least: number, random: Random): Step | undefined {
  let best = least * PARTS - 1;
  let step: Step | undefined;
  ends.forEach(({ lines, inverse, levels }, end) => {
    for (let source = 0; source < levels.length; source++) {
      for (let target = 0; target < levels.length; target++) {
        if (Math.max(levels[source], levels[target]) >= deepest) continue;
        let gain = PARTS * (lines.gain(source, target) + (inverse?.gain(target, source) ?? 0));
        if (gain + PARTS > best && (gain += random.below(PARTS)) > best)
          [best, step] = [gain, [end, source, target]];
      }
    }
  });
  return step;
}

/**
 * Hadamard and circulant matrices stay as they are when each line i swaps with line i ^ d. Such a matrix is
 * [A B; B A], and a layer of steps at each end makes it [A+B B; 0 A+B], as in Karatsuba's product. No single one of
 * those steps gains anything. These are the layers of some of the swaps.
 */
function symmetrySteps(matrix: Matrix, random: Random): Step[] {
  const size = matrix.rowCount;
  if (size !== matrix.columnCount) return [];
  const lines = times(size, (line) => line);
  const keeps = (swap: number): boolean =>
    lines.every(
      (row) =>
        (row ^ swap) < size &&
        setBits(matrix.rows[row]).every((column) => bitAt(matrix.rows[row ^ swap], column ^ swap)),
    );
  const steps: Step[] = [];
  for (let swaps = lines.slice(1).filter(keeps); swaps.length > 0 && random.chance(MORE_SYMMETRY);) {
    const swap = swaps[random.below(swaps.length)];
    const pivot = swap & -swap;
    for (const line of lines.filter((line) => (line & pivot) === 0))
      steps.push([0, line, line ^ swap], [1, line ^ swap, line]);
    // Only a swap that leaves each line in its half still holds.
    swaps = swaps.filter((other) => (other & pivot) === 0);
  }
  return steps;
}

/** Undefined where the matrix is too large, no step pays, or the result is too deep. */
export function solveInPlace(task: Task, random: Random, solve: (task: Task) => Start): Start | undefined {
  const [inputs, outputs] = [task.arrival.length, task.rows.length];
  if (task.fanIn > 2 || Math.max(inputs, outputs) > WIDEST) return undefined;
  const matrix = new Matrix(
    task.rows.map((terms) => terms.reduce((row, term) => row | unit(term), 0n)),
    inputs,
  );
  // Watching the inverse too keeps a long decomposition on its way.
  const inverse = inputs === outputs && random.chance(0.5) ? matrix.inverse() : undefined;
  const ends = [endOf(matrix.rows, inverse?.columns()), endOf(matrix.columns(), inverse?.rows)];
  const [rows] = ends;
  const least = 2 + random.below(2);

  const shared: number[][] = [];
  const arrival = [...task.arrival];
  let wires = times(inputs, (input) => input);
  const addWire = (source: number, target: number): void => {
    wires[target] = inputs + outputs + shared.push([wires[source], wires[target]]) - 1;
  };
  let work = 0;
  const take = ([end, source, target]: Step): void => {
    const [own, other] = [ends[end], ends[1 - end]];
    own.lines.add(source, target, other.lines);
    own.inverse?.add(target, source, other.inverse!);
    own.steps.push([source, target]);
    own.levels[source] = Math.max(own.levels[source] + end, own.levels[target] + 1);
    if (own === rows) own.levels[target]++;
    else {
      arrival[source] = 1 + Math.max(arrival[source], arrival[target]);
      addWire(target, source);
    }
  };
  symmetrySteps(matrix, random).forEach(take);
  const deepest = most(rows.levels) + (inverse ? 3 + random.below(4) : 1 + random.below(4));
  for (let step; (step = bestStep(ends, deepest, least, random)); work += inputs ** 2 + outputs ** 2)
    take(step);

  const left = times(outputs, (row) => rows.lines.placesIn(row));
  const maxDepth = task.maxDepth - most(rows.levels);
  const fits = left.every((terms) => sum(terms.map((term) => 2 ** arrival[term])) <= 2 ** maxDepth);
  if (shared.length + rows.steps.length === 0 || !fits) return undefined;
  const middle = solve({ ...task, rows: left, arrival, maxDepth });
  const first = inputs + outputs + shared.length;
  shared.push(...middle.sums.map((terms) => terms.map((term) => wires[term] ?? first + term - inputs)));
  wires = times(outputs, (row) => first + row);
  for (const [source, target] of rows.steps.toReversed()) addWire(source, target);
  const graph = new SumGraph(task, [...wires.map((wire) => [wire]), ...shared]);
  return graph.fits ? { sums: graph.sums(), work: work + middle.work } : undefined;
}
