// The drawing as it will be once the server has applied the edits that are on their way.

const GAP = [150, 110];

/** Edits, by the name of their operation, on nodes by name and arcs as pairs of names. */
const EFFECTS = {
  add(drawing, { name, x, y }) {
    drawing.nodes.push({
      name,
      x,
      y,
      states: ["yes", "no"],
      observed: null,
      role: "summed",
      bars: null,
    });
  },
  move(drawing, { name, x, y }) {
    drawing.change(name, () => ({ x, y }));
  },
  observe(drawing, { name, state }) {
    drawing.change(name, (node) =>
      state == null
        ? { observed: null, role: "summed" }
        : { observed: node.states.indexOf(state), role: "evidence" },
    );
  },
  remove(drawing, { name }) {
    drawing.nodes = drawing.nodes.filter((node) => node.name !== name);
    drawing.arcs = drawing.arcs.filter((arc) => !arc.includes(name));
  },
  rename(drawing, { name, new_name: newName }) {
    drawing.change(name, () => ({ name: newName }));
    drawing.arcs = drawing.arcs.map((arc) => arc.map((end) => (end === name ? newName : end)));
  },
  connect(drawing, { parent, child }) {
    drawing.arcs.push([parent, child]);
  },
  disconnect(drawing, { parent, child }) {
    drawing.arcs = drawing.arcs.filter(([from, to]) => from !== parent || to !== child);
  },
  reverse(drawing, { parent, child }) {
    EFFECTS.disconnect(drawing, { parent, child });
    drawing.arcs.push([child, parent]);
  },
};

export class Drawing {
  constructor(graph, roles, bars, operations) {
    this.nodes = graph.nodes.map((node, v) => ({ ...node, role: roles[v], bars: bars?.[v] }));
    this.arcs = graph.arcs.map((arc) => arc.map((v) => graph.nodes[v].name));
    for (const { name, details } of operations) EFFECTS[name]?.(this, details);
    this.positions = new Map(this.nodes.map((node, v) => [node.name, v]));
    this.arcs = this.arcs.filter((arc) => arc.every((end) => this.positions.has(end)));
  }

  change(name, fields) {
    this.nodes = this.nodes.map((node) =>
      node.name === name ? { ...node, ...fields(node) } : node,
    );
  }

  node(name) {
    return this.nodes[this.positions.get(name)];
  }

  hasArc(parent, child) {
    return this.arcs.some(([from, to]) => from === parent && to === child);
  }

  /** The shortest directed path from `start` to `goal` that avoids the arc `skipped`, or null. */
  path(start, goal, skipped = []) {
    const children = Map.groupBy(this.arcs, ([from]) => from);
    const paths = new Map([[start, [start]]]);
    for (const [name, path] of paths) {
      if (name === goal) return path;
      for (const [, child] of children.get(name) ?? []) {
        const isSkipped = name === skipped[0] && child === skipped[1];
        if (!isSkipped && !paths.has(child)) paths.set(child, [...path, child]);
      }
    }
    return null;
  }

  /** A, B, … Z, A2, B2, … */
  unusedName() {
    for (let k = 0; ; k += 1) {
      const name = String.fromCharCode(65 + (k % 26)) + (k < 26 ? "" : Math.floor(k / 26) + 1);
      if (!this.positions.has(name)) return name;
    }
  }

  /** The nearest place to this one where a new variable covers no other. */
  vacantSpot([x, y]) {
    for (let turn = 0; ; turn += 1) {
      const reach = 0.6 * Math.sqrt(turn);
      const spot = [
        x + GAP[0] * reach * Math.cos(turn * 2.4),
        y + GAP[1] * reach * Math.sin(turn * 2.4),
      ];
      const covers = (node) =>
        Math.abs(node.x - spot[0]) < GAP[0] && Math.abs(node.y - spot[1]) < GAP[1];
      if (!this.nodes.some(covers)) return spot;
    }
  }
}
