// A search is a fixed list of independent attempts, so it gives the same network wherever and in whatever order they run.
import { times } from '../base/lists.js';
import { Random } from '../base/random.js';
import { setBits } from '../gf2/bits.js';
import { Numbering } from '../gf2/numbering.js';
import type { Watcher } from './anneal.js';
import { leastDepth } from './depth.js';
import { checkNetwork, cutIntoCells, depthOf } from './network.js';
import type { Budget, XorNetwork, XorProblem } from './problem.js';
import type { Task } from './sums.js';
import { type Allowance, smallestSums } from './trials.js';
import { walk } from './walk.js';

export interface Attempt extends Allowance {
  readonly seed: number;
  /** Among gates, for the walk that follows the annealing. */
  readonly walkSteps: number;
}

/**
 * Steps for each one in the matrix, at least, and at most for each unit of the root of the ones: annealing gains
 * little on a large matrix. `greedy` is the most for one greedy search. A step takes about 8 ns.
 */
const STEPS = {
  estimate: { perOne: 100, least: 0, perRoot: 1e4, greedy: 5e7, walk: 0 },
  quick: { perOne: 2000, least: 0, perRoot: 4e4, greedy: 1.5e8, walk: 0 },
  normal: { perOne: 24_000, least: 2.5e7, perRoot: 1.5e6, greedy: 1.5e9, walk: 2.5e7 },
  max: { perOne: 500_000, least: 2e8, perRoot: 1.2e7, greedy: 3e9, walk: 2e8 },
};
/** Each move of the walk takes longer in a larger network. */
const MOST_GATES_TO_WALK = 1000;
const ATTEMPTS_AT_MAX = 8;
/** A matrix with fewer ones than this has few networks to choose from, and gets fewer steps. */
const SMALL = 100;
/** More levels than this above the least are never of use, and would make Kraft sums inexact. */
const USEFUL_SLACK = 8;

export function planAttempts({ matrix, flat }: XorProblem, { effort, seed }: Budget): Attempt[] {
  const ones = flat ? 0 : matrix.ones();
  const share = Math.min(1, ones / SMALL);
  const attemptAt = (level: Budget['effort'], index: number): Attempt => {
    const { perOne, least, perRoot, greedy, walk: walkSteps } = STEPS[level];
    const steps = share * Math.max(least * share, Math.min(perOne * ones, perRoot * Math.sqrt(ones)));
    return { steps, greedySteps: greedy, walkSteps: share * share * walkSteps, seed: seed + index };
  };
  if (effort !== 'max') return [attemptAt(effort, 0)];
  // With the normal attempt among them, `max` is never the worse.
  return [attemptAt('normal', 0), ...times(ATTEMPTS_AT_MAX, (index) => attemptAt('max', index + 1))];
}

function taskOf(problem: XorProblem, rows: readonly bigint[]): Task {
  const { matrix, fanIn, spare = 0, arrival } = problem;
  const least = leastDepth(problem);
  const { maxDepth = least + 1 } = problem;
  if (maxDepth < least) throw new RangeError(`This matrix needs ${least} levels, and has ${maxDepth}`);
  const depth = Math.min(maxDepth, least + USEFUL_SLACK);
  return {
    rows: rows.map(setBits),
    // An input that no row has may arrive after the limit.
    arrival: times(matrix.columnCount, (column) => Math.min(arrival?.[column] ?? 0, depth)),
    fanIn,
    spare,
    maxDepth: depth,
  };
}

function search(problem: XorProblem, attempt: Attempt, watch?: Watcher): XorNetwork {
  const { rows } = problem.matrix;
  if (problem.flat) return cutIntoCells(problem, rows.map(setBits), [...rows.keys()]);
  const distinct = new Numbering();
  const places = rows.map((row) => (row === 0n ? -1 : distinct.placeOf(row)));
  const task = taskOf(problem, distinct.vectors);
  const random = new Random(attempt.seed);
  const sums = smallestSums(task, attempt, random, watch);
  const network = cutIntoCells(problem, sums, places);
  const walks = problem.fanIn === 2 && network.cells.length > 1 && network.cells.length <= MOST_GATES_TO_WALK;
  return walks ? walk(task, network, attempt.walkSteps, random, watch && (() => watch(1))) : network;
}

export function runAttempt(problem: XorProblem, attempt: Attempt, watch?: Watcher): XorNetwork {
  const network = search(problem, attempt, watch);
  checkNetwork(problem, network);
  return network;
}

/** The cells of a network once the gate that follows each output, if any, has merged in where it fits. */
function size({ matrix, fanIn, spare = 0 }: XorProblem, { cells, outputs }: XorNetwork): number {
  if (spare === 0) return cells.length;
  const read = new Set(cells.flat());
  const merged = outputs.filter(
    (output) => !read.has(output) && cells[output - matrix.columnCount]?.length <= fanIn - spare,
  );
  return cells.length - new Set(merged).size;
}

/** The smallest, then the shallowest, then the first. */
export function bestNetwork(problem: XorProblem, networks: readonly XorNetwork[]): XorNetwork {
  return networks.reduce((best, other) => {
    const lead =
      size(problem, best) - size(problem, other) || depthOf(problem, best) - depthOf(problem, other);
    return lead > 0 ? other : best;
  });
}
