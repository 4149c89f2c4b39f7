/**
 * Weights in a binary tree of sums, to change one or to draw by them in logarithmic time. A sum is always made anew
 * from its two parts, so no rounding error is left behind when a large weight goes.
 */
export class SumTree {
  #nodes = new Float64Array(64);
  #leaves = 1;

  get total(): number {
    return this.#nodes[1];
  }

  get capacity(): number {
    return this.#leaves;
  }

  /** Makes room for so many weights, all 0. */
  clear(count: number): void {
    this.#leaves = count <= 1 ? 1 : 2 ** (32 - Math.clz32(count - 1));
    if (this.#nodes.length < 2 * this.#leaves) this.#nodes = new Float64Array(2 * this.#leaves);
    else this.#nodes.fill(0, 0, 2 * this.#leaves);
  }

  /** Leaves the sums wrong until `addUp`. */
  put(index: number, weight: number): void {
    this.#nodes[this.#leaves + index] = weight;
  }

  addUp(): void {
    const nodes = this.#nodes;
    for (let node = this.#leaves - 1; node > 0; node--) nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
  }

  set(index: number, weight: number): void {
    const nodes = this.#nodes;
    let node = this.#leaves + index;
    for (nodes[node] = weight; node > 1; node >>= 1) nodes[node >> 1] = weight += nodes[node ^ 1];
  }

  /** The weight that covers a point from 0 up to the total. It is never one of 0, whatever the rounding. */
  find(point: number): number {
    const nodes = this.#nodes;
    let node = 1;
    while (node < this.#leaves) {
      const left = nodes[(node *= 2)];
      const right = +(point >= left) & +(nodes[node + 1] > 0);
      point -= left * right;
      node += right;
    }
    return node - this.#leaves;
  }
}
