// Drawing a network: the selection, and what each gesture and key does to it.

import { html, svg } from "../core/dom.js";
import { Drawing } from "./drawing.js";
import { arrowhead, border, coordinates } from "../core/geometry.js";
import { statesListed } from "../graph/glyphs.js";
import { GraphView } from "../graph/graph_view.js";
import { Inspector } from "./inspector.js";
import { rolesOf } from "../core/page.js";

const NUDGE = 20;

/** `selection` is {name}, {parent, child} or null. `arcFrom` is set while "Add arc" waits for clicks. */
export class Editor {
  constructor(page) {
    Object.assign(this, { page, selection: null, arcFrom: undefined, refusal: null, dragged: [] });
    this.view = new GraphView("Network", {
      cards: true,
      onPick: (v, state, byKeyboard) => this.pick(this.drawing.nodes[v], state, byKeyboard),
      onMiss: (point) => this.pickArc(point),
      onNudge: (v, [dx, dy]) => {
        const { name, x, y } = this.drawing.nodes[v];
        this.edit("move", { name, x: x + dx * NUDGE, y: y + dy * NUDGE });
      },
      doubleTap: (point) => this.doubleTap(point),
      grab: (point) => this.grab(point),
    });
    this.preview = svg(
      "g",
      { class: "edge arc selected" },
      svg("path", { class: "lines" }),
      svg("path", { class: "heads" }),
    );
    this.view.camera.surface.append(this.preview);
    this.view.camera.surface.setAttribute("tabindex", "-1");
    this.inspector = new Inspector(this);
    this.view.element.append(this.inspector.element);
  }

  draw() {
    const { data, unanswered } = this.page;
    const roles = rolesOf(data.graph.nodes, data.cutset);
    const drawing = new Drawing(data.graph, roles, data.posteriors, [
      ...unanswered,
      ...this.dragged,
    ]);
    this.drawing = drawing;
    const { name, parent, child } = this.selection ?? {};
    if (!drawing.node(name) && !drawing.hasArc(parent, child)) this.selection = null;
    const cycle = this.refusal?.cycle ?? [];
    const styleOf = (from, to) => {
      if (cycle.includes(from) && cycle[cycle.indexOf(from) + 1] === to) return "arc refused";
      return from === parent && to === child ? "arc selected" : "arc";
    };
    const markOf = (node) => {
      if (cycle.includes(node.name)) return "refused";
      return node.name === name || node.name === this.arcFrom ? "selected" : "";
    };
    this.view.show({
      layout: data.layout,
      nodes: drawing.nodes,
      roles: drawing.nodes.map((node) => node.role),
      bars: drawing.nodes.map((node) => node.bars),
      marks: drawing.nodes.map(markOf),
      edges: drawing.arcs.map(([from, to]) => ({
        from: drawing.positions.get(from),
        to: drawing.positions.get(to),
        style: styleOf(from, to),
      })),
    });
    const parents = drawing.arcs.filter(([, to]) => to === name).map(([from]) => from);
    this.inspector.show(this.isInspecting && !this.page.panel ? drawing.node(name) : null, parents);
  }

  edit(operation, details) {
    this.refusal = null;
    this.page.send(operation, details);
    this.page.update();
  }

  refuse(text, cycle) {
    this.refusal = { text, cycle };
    this.page.update();
  }

  select(selection, isInspecting = false) {
    Object.assign(this, { selection, isInspecting, refusal: null, arcFrom: undefined });
    this.page.update();
  }

  pick(node, state, byKeyboard) {
    if (this.arcFrom === null) {
      this.arcFrom = node.name;
      this.page.update();
    } else if (this.arcFrom !== undefined) {
      this.connect(this.arcFrom, node.name);
    } else if (state != null) {
      this.toggleFinding(node, state);
    } else {
      const showsAllStates =
        this.view.level.form === "card" && statesListed(node) === node.states.length;
      this.select({ name: node.name }, byKeyboard || !showsAllStates);
    }
  }

  pickArc(point) {
    const edge = this.view.edgeLayer.at(point);
    const { nodes } = this.drawing;
    this.select(edge ? { parent: nodes[edge.from].name, child: nodes[edge.to].name } : null);
  }

  toggleFinding(node, s) {
    this.edit("observe", { name: node.name, state: node.observed === s ? null : node.states[s] });
  }

  doubleTap(point) {
    const variable = this.view.variableAt(point);
    if (variable == null) this.add(this.view.camera.toWorld(point));
    else if (this.view.stateAt(variable, point) == null)
      this.rename(this.drawing.nodes[variable].name);
  }

  add([x, y]) {
    const name = this.drawing.unusedName();
    Object.assign(this, { selection: { name }, isInspecting: false });
    this.edit("add", { name, x, y });
  }

  addInView() {
    const { camera } = this.view;
    this.add(this.drawing.vacantSpot(camera.toWorld([camera.width / 2, camera.height / 2])));
    if (!this.view.isInView(this.drawing.nodes.length - 1)) this.view.fit();
  }

  toggleArcTool() {
    Object.assign(this, {
      arcFrom: this.arcFrom === undefined ? null : undefined,
      selection: null,
      refusal: null,
    });
    this.page.update();
  }

  connect(parent, child) {
    this.arcFrom = undefined;
    if (parent === child) this.refuse(`${parent} cannot be its own parent.`);
    else if (this.drawing.hasArc(parent, child)) this.select({ parent, child });
    else if (!this.closesCycle(parent, child)) this.edit("connect", { parent, child });
  }

  reverse(parent, child) {
    if (this.closesCycle(child, parent, [parent, child])) return;
    if (this.selection?.parent) this.selection = { parent: child, child: parent };
    this.edit("reverse", { parent, child });
  }

  closesCycle(parent, child, removedArc) {
    const path = this.drawing.path(child, parent, removedArc);
    if (path) {
      const cycle = [parent, ...path].join(" → ");
      this.refuse(
        `The arc ${parent} → ${child} is refused: it would close the directed cycle ${cycle}.`,
        path,
      );
    }
    return Boolean(path);
  }

  removeSelected() {
    if (this.selection) this.edit(this.selection.name ? "remove" : "disconnect", this.selection);
    this.view.camera.surface.focus({ preventScroll: true });
  }

  rename(name) {
    const { magnification } = this.view.camera;
    const { x, y, height } = this.view.boxes[this.drawing.positions.get(name)];
    const top = this.view.level.form === "card" ? y - height / 2 + 12 : y;
    const field = html("input", {
      class: "renaming",
      value: name,
      "aria-label": "New name",
      maxlength: 200,
      style: `left: ${x * magnification}px; top: ${top * magnification}px`,
    });
    field.addEventListener("keydown", (event) => {
      if (event.key === "Escape") field.value = name;
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      this.view.focus(this.drawing.positions.get(name));
    });
    field.addEventListener(
      "blur",
      () => {
        const newName = field.value.trim();
        setTimeout(() => field.remove());
        if (!newName || newName === name) return;
        if (this.drawing.node(newName))
          return this.refuse(`There is a variable named ${newName} already.`);
        this.selection = { name: newName };
        return this.edit("rename", { name, new_name: newName });
      },
      { once: true },
    );
    this.view.element.append(field);
    field.focus();
    field.select();
  }

  /** One drag does both: dropped on another variable it is an arc, and anywhere else a move. */
  grab(start) {
    const { view } = this;
    const variable = view.variableAt(start);
    if (variable == null) return null;
    const { name, x, y } = this.drawing.nodes[variable];
    const origin = view.camera.toWorld(start);
    const outcome = (point) => {
      const target = view.variableAt(point, this.drawing.positions.get(name));
      const [toX, toY] = view.camera.toWorld(point);
      return { target, move: { name, x: x + toX - origin[0], y: y + toY - origin[1] } };
    };
    const show = (target, move) => {
      this.dragged = move ? [{ name: "move", details: move }] : [];
      this.draw();
      this.previewArc(view.boxes[this.drawing.positions.get(name)], view.boxes[target]);
    };
    return {
      move: (point) => {
        const { target, move } = outcome(point);
        show(target, target == null && this.arcFrom === undefined ? move : null);
      },
      drop: (point) => {
        const { target, move } = outcome(point);
        show(null, null);
        if (target != null) this.connect(name, this.drawing.nodes[target].name);
        else if (this.arcFrom === undefined) this.edit("move", move);
      },
      cancel: () => show(null, null),
    };
  }

  previewArc(from, to) {
    const [start, end] = to ? [border(from, [to.x, to.y]), border(to, [from.x, from.y])] : [];
    this.preview.firstChild.setAttribute(
      "d",
      to ? `M${coordinates(start)}L${coordinates(end)}` : "",
    );
    this.preview.lastChild.setAttribute("d", to ? arrowhead(start, end, 13) : "");
  }

  press(event) {
    if (event.target.matches("input, textarea")) return;
    const key = event.key.toLowerCase();
    const command = event.ctrlKey || event.metaKey;
    if (command && key === "z") this.edit(event.shiftKey ? "redo" : "undo");
    else if (command && key === "y") this.edit("redo");
    else if (key === "delete" || key === "backspace") this.removeSelected();
    else if (key === "f2" && this.selection?.name) this.rename(this.selection.name);
    else if (key === "escape") this.select(null);
    else return;
    event.preventDefault();
  }
}
