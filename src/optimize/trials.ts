// Annealing keeps much of the network that it starts from, so several starts get a short trial and the best the rest.
import { sum } from '../base/lists.js';
import type { Random } from '../base/random.js';
import { anneal, type Watcher } from './anneal.js';
import { shareByClusters } from './cluster.js';
import { solveFolded } from './fold.js';
import { shareGreedily, type Style } from './greedy.js';
import { solveInPlace } from './in-place.js';
import { cellCount, type Start, type Sums, type Task } from './sums.js';
import { solveTransposed } from './transpose.js';

export interface Allowance {
  /** For all but the first greedy search. */
  readonly steps: number;
  /** The most for one greedy search. */
  readonly greedySteps: number;
}

const USUAL: Style = { taper: 0.4, caution: 0.035, cancelGain: 1 };
/** The share of the steps that goes to trials. */
const TRIALS = 0.45;
const TRIAL_STEPS_PER_ONE = 600;
const MOST_TRIALS = 100;
const DRAWS = 10;
const MOST_MISSES = 2;

function randomStyle(random: Random): Style {
  return {
    taper: 0.1 * random.below(6),
    caution: [0, 0.01, 0.02, 0.035, 0.06, 0.1, 0.2][random.below(7)],
    cancelGain: random.chance(0.8) ? 1 : 3,
  };
}

/** For starts that are quick to draw and differ widely. */
function bestOfSeveral(task: Task, draw: () => Start | undefined): Start | undefined {
  const starts: Start[] = [];
  for (let drawn = 0; drawn < DRAWS && drawn - starts.length < MOST_MISSES; drawn++) {
    const start = draw();
    if (start) starts.push(start);
  }
  const [best] = starts.sort((a, b) => cellCount(task, a.sums) - cellCount(task, b.sums));
  return best && { sums: best.sums, work: sum(starts.map(({ work }) => work)) };
}

export function smallestSums(
  task: Task,
  { steps, greedySteps }: Allowance,
  random: Random,
  watch?: Watcher,
): Sums {
  const usual = (part: Task): Start => shareGreedily(part, USUAL, random, greedySteps);
  const varied = (part: Task): Start => shareGreedily(part, randomStyle(random), random, greedySteps);
  const first = usual(task);
  // Clusters cost several greedy searches, and under a tight depth limit they lose.
  let clustersWon = false;
  const startOf = (trial: number): Start | undefined => {
    if (trial === 0) return { ...first, work: 0 };
    if (trial === 1) return solveFolded(task, usual) ?? shareByClusters(task, random);
    if (trial % 4 === 2) return solveTransposed(task, varied);
    if (trial % 2 === 0) return varied(task);
    return (
      bestOfSeveral(task, () => solveInPlace(task, random, varied)) ??
      (clustersWon ? shareByClusters(task, random) : undefined) ??
      varied(task)
    );
  };
  let best = first.sums;
  if (cellCount(task, best) === 0) return best;

  let spent = 0;
  const annealed = (sums: Sums, length: number): Sums =>
    anneal(task, sums, length, random.next(), watch && ((done) => watch((spent + done * length) / steps)));
  const ones = sum(task.rows.map((terms) => terms.length));
  const trialSteps = Math.max(TRIAL_STEPS_PER_ONE * ones, (TRIALS * steps) / MOST_TRIALS);
  // One trial alone would compare nothing. Folding and clusters are tried even where no second greedy search can be paid for.
  const affords = (trial: number): boolean =>
    spent + trialSteps + (trial === 0 ? trialSteps : trial === 1 ? 0 : first.work) < TRIALS * steps;
  for (let trial = 0; affords(trial) && !watch?.(spent / steps); trial++) {
    const start = startOf(trial);
    if (!start) {
      // A transposed search that turns out too deep has taken its steps all the same.
      spent += trial === 1 ? 0 : first.work;
      continue;
    }
    const sums = annealed(start.sums, trialSteps);
    if (cellCount(task, sums) < cellCount(task, best)) best = sums;
    if (trial === 1) clustersWon = best === sums;
    spent += trialSteps + start.work;
  }
  return annealed(best, steps - spent);
}
