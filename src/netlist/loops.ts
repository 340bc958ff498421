import { driversOf, evaluationIndices, inputsOf } from './graph.js';
import type { Netlist } from './netlist.js';

/**
 * Groups the nodes that feed each other through registers (Tarjan's strongly connected components); a node on
 * no loop is a group of one. Groups hold node indices, and each comes after the groups that feed it.
 */
export function loopGroups(netlist: Netlist): number[][] {
  const drivers = driversOf(netlist);
  const sources = netlist.nodes.map(inputsOf);
  const entered = new Int32Array(sources.length).fill(-1);
  const earliest = new Int32Array(sources.length);
  const tried = new Int32Array(sources.length);
  const grouped = new Uint8Array(sources.length);
  const open: number[] = [];
  const path: number[] = [];
  const groups: number[][] = [];
  let clock = 0;

  for (let root = 0; root < sources.length; root++) {
    if (entered[root] < 0) path.push(root);
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (entered[node] < 0) {
        entered[node] = earliest[node] = clock++;
        open.push(node);
      }
      if (tried[node] === sources[node].length) {
        path.pop();
        if (earliest[node] !== entered[node]) continue;
        groups.push(open.splice(open.lastIndexOf(node)));
        for (const member of groups.at(-1)!) grouped[member] = 1;
        continue;
      }
      const source = drivers[sources[node][tried[node]]];
      if (source >= 0 && entered[source] < 0) {
        path.push(source);
        continue;
      }
      if (source >= 0 && !grouped[source]) earliest[node] = Math.min(earliest[node], earliest[source]);
      tried[node]++;
    }
  }
  return groups;
}

/** The same groups, each in evaluation order. */
export function orderedLoopGroups(netlist: Netlist): number[][] {
  const positions = new Int32Array(netlist.nodes.length);
  evaluationIndices(netlist).forEach((index, position) => (positions[index] = position));
  const groups = loopGroups(netlist);
  for (const group of groups) if (group.length > 1) group.sort((a, b) => positions[a] - positions[b]);
  return groups;
}
