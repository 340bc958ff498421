export const SOURCE = 0;
export const SINK = 1;

/** A flow network for Dinic's algorithm. Edge e and edge e ^ 1 are each other's reverse. */
export class FlowNetwork {
  /** The edges at a vertex are a linked list, which ends in -1. A network may have millions. */
  private readonly firsts: number[] = [-1, -1];
  private readonly nexts: number[] = [];
  private readonly heads: number[] = [];
  private readonly room: number[] = [];

  addVertex(): number {
    return this.firsts.push(-1) - 1;
  }

  addEdge(from: number, to: number, capacity: number): void {
    this.firsts[from] = this.nexts.push(this.firsts[from]) - 1;
    this.firsts[to] = this.nexts.push(this.firsts[to]) - 1;
    this.heads.push(to, from);
    this.room.push(capacity, 0);
  }

  /** Whether each vertex is on the source's side of the minimum cut that lies nearest to the sink. */
  minimumCut(): boolean[] {
    for (;;) {
      const distances = this.distancesToSink();
      if (distances[SOURCE] < 0) return Array.from(distances, (distance) => distance < 0);
      const tried = Int32Array.from(this.firsts);
      while (this.pushUnit(SOURCE, distances, tried));
    }
  }

  private distancesToSink(): Int32Array {
    const distances = new Int32Array(this.firsts.length).fill(-1);
    distances[SINK] = 0;
    const queue = [SINK];
    for (const vertex of queue) {
      for (let edge = this.firsts[vertex]; edge >= 0; edge = this.nexts[edge]) {
        const from = this.heads[edge];
        if (distances[from] >= 0 || this.room[edge ^ 1] === 0) continue;
        distances[from] = distances[vertex] + 1;
        queue.push(from);
      }
    }
    return distances;
  }

  private pushUnit(vertex: number, distances: Int32Array, tried: Int32Array): boolean {
    if (vertex === SINK) return true;
    for (let edge; (edge = tried[vertex]) >= 0; tried[vertex] = this.nexts[edge]) {
      const to = this.heads[edge];
      if (
        this.room[edge] > 0 &&
        distances[to] === distances[vertex] - 1 &&
        this.pushUnit(to, distances, tried)
      ) {
        this.room[edge]--;
        this.room[edge ^ 1]++;
        return true;
      }
    }
    return false;
  }
}
