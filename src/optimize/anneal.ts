// Simulated annealing over a network of sums.
import { sum } from '../base/lists.js';
import { type Climate, Moves } from './moves.js';
import { SumGraph } from './sum-graph.js';
import type { Sums, Task } from './sums.js';

/** Told the share of the work that is done. It returns true to have the best network so far at once. */
export type Watcher = (fraction: number) => boolean;

const STAGES = 40;
/** The share of the stages before the quench. */
const WARM = 0.85;
const COLD = 0.08;
const SWEEPS_AFTER_STOP = 10;
/** The steps by which a sweep may pass the budget. One sweep of a large, dense matrix would take minutes. */
const MOST_OVERRUN = 2e8;

function between(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}

function climateAt({ fanIn, rows }: Task, fraction: number): Climate {
  const [hot, warm, strain] = fanIn === 2 ? [0.55, 0.25, 0.07] : [0.36, 0.24, 0.02];
  const rowWeight = sum(rows.map((row) => row.length)) / rows.length;
  return {
    temperature:
      fraction < WARM
        ? between(hot, warm, fraction / WARM)
        : between(warm, COLD, (fraction - WARM) / (1 - WARM)),
    rounding: between(0.1, 0.25, fraction),
    strainPrice: strain * rowWeight * (1 - fraction),
  };
}

function sweep(graph: SumGraph, moves: Moves, mostWork: number): void {
  const { nodeCount, terms, readers } = graph;
  for (let node = 0; node < nodeCount && graph.work < mostWork; node++) {
    if (terms.size[node] > 1) moves.reviseTerms(node);
    if (readers.size[node] > 1) moves.reviseReaders(node);
  }
}

/** The smallest network met in about `steps` elementary steps; never larger than `start`. */
export function anneal(task: Task, start: Sums, steps: number, seed: number, watch?: Watcher): Sums {
  const graph = new SumGraph(task, start);
  const moves = new Moves(graph, seed);
  let best = { sums: graph.sums(), cells: graph.cells };
  const advance = (budget: number): void => {
    sweep(graph, moves, budget + MOST_OVERRUN);
    graph.work += graph.nodeCount;
    if (graph.cells < best.cells) best = { sums: graph.sums(), cells: graph.cells };
  };
  graph.work = 0;
  for (let stage = -1; graph.work < steps; advance(steps)) {
    if (watch?.(graph.work / steps)) {
      moves.setClimate(climateAt(task, 1));
      const spent = graph.work;
      for (let round = 0; round < SWEEPS_AFTER_STOP; round++) advance(spent);
      break;
    }
    const due = Math.floor((STAGES * graph.work) / steps);
    if (due > stage) moves.setClimate(climateAt(task, ((stage = due) + 1) / STAGES));
  }
  return best.sums;
}
