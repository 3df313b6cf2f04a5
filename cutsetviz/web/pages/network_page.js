// The Network page: the editor with its toolbar, side panels and captions.

import { button, html, iconButton } from "../core/dom.js";
import { Editor } from "../editor/editor.js";
import { Legend } from "../graph/legend.js";
import { LikelihoodPanel, nextLikelihood } from "../editor/likelihood_panel.js";
import { Page, component } from "../core/page.js";
import { Search } from "../core/search.js";
import { StructurePanel } from "../editor/structure_panel.js";
import { TableEditor } from "../editor/table_editor.js";
import { isVirtual } from "../graph/virtual_children.js";

class NetworkPage extends Page {
  constructor() {
    super("network-page");
    const editor = new Editor(this);
    this.editor = editor;
    const close = () => this.openPanel(null);
    this.tableEditor = new TableEditor(this, close);
    this.structure = new StructurePanel((text) => editor.edit("structure", { text }), close);
    this.sliders = new LikelihoodPanel(
      (name, likelihood) => editor.edit("weigh", { name, likelihood }),
      () => {
        close();
        editor.view.focus(editor.drawing.positions.get(editor.selection.name));
      },
    );
    editor.view.onDoubt = (v, state) => this.doubt(editor.drawing.nodes[v], state);
    this.legend = new Legend();
    this.search = new Search((v) => {
      const node = editor.drawing.nodes[v];
      editor.select({ name: node.of ?? node.name }, true);
      editor.view.reveal(v);
    });
    this.tools = {
      add: button("Add variable", () => editor.addInView(), {
        title: "Or double-click an empty spot",
      }),
      arc: button("Add arc", () => editor.toggleArcTool(), {
        title: "Or drag one variable onto another",
      }),
      rename: button("Rename", () => editor.rename(editor.selection.name), {
        title: "Or double-click its name (F2)",
      }),
      table: button("Table", () => this.openPanel("table"), {
        title: "Edit the selected variable's states and numbers",
      }),
      unsure: button("Unsure", () => this.openPanel("unsure"), {
        title:
          "An uncertain finding on the selected variable (Shift+Enter, or Shift-click a state)",
      }),
      reverse: button(
        "Reverse",
        () => editor.reverse(editor.selection.parent, editor.selection.child),
        { title: "Reverse the selected arc" },
      ),
      remove: button("Delete", () => editor.removeSelected(), {
        title: "Delete the selected variable or arc",
      }),
      undo: iconButton("undo", "Undo", () => editor.edit("undo")),
      redo: iconButton("redo", "Redo", () => editor.edit("redo")),
      structure: button("Type arcs", () => this.openPanel("structure")),
      layout: button("Auto layout", () => editor.edit("lay_out")),
    };
    this.story = html("p", { class: "story", "data-part": "story" });
    this.provenance = html("p", { class: "provenance", "data-part": "provenance" });
    this.hint = html("p", { class: "hint", role: "status", "data-part": "hint" });
    this.status = html("span", { class: "status", "data-part": "status" });
    this.invitation = html(
      "p",
      { class: "invitation" },
      "Double-click anywhere to add a variable.",
    );
    editor.view.element.append(this.invitation, this.sliders.element);
    this.offerExport(editor.view.element, "network", () => ({ picture: "network" }));
    this.element.append(
      html(
        "div",
        { class: "bar wrapping", role: "toolbar", "aria-label": "Editing", "data-part": "toolbar" },
        Object.values(this.tools),
        this.search.element,
      ),
      html(
        "div",
        { class: "panes" },
        html(
          "div",
          { class: "pane", "data-part": "network" },
          this.provenance,
          editor.view.element,
          this.hint,
        ),
        this.tableEditor.element,
        this.structure.element,
      ),
      html(
        "div",
        { class: "caption", "data-part": "caption" },
        this.story,
        html("div", {}, this.legend.element, this.status),
      ),
    );
    this.element.addEventListener("keydown", (event) => editor.press(event));
    // What a click does depends on the level of detail, which changes with every fit and zoom.
    new MutationObserver(() => this.showHint()).observe(editor.view.camera.surface, {
      attributeFilter: ["data-form"],
    });
  }

  openPanel(panel) {
    this.panel = panel === this.panel ? null : panel;
    this.editor.refusal = null;
    if (["table", "unsure"].includes(this.panel) && !this.editor.selection?.name) {
      this.editor.selection = { name: this.editor.drawing.nodes[0].name };
    }
    this.update();
    if (this.panel === "structure") this.structure.field.focus();
    if (this.panel === "unsure") this.sliders.focus();
  }

  /** On a state, it goes through the two usual findings. Anywhere else it opens the sliders. */
  doubt(node, state) {
    if (!node) return;
    const { name } = node;
    this.editor.select({ name });
    if (state != null) {
      this.editor.edit("weigh", {
        name,
        likelihood: nextLikelihood(this.likelihoodOf(node), state),
      });
      return;
    }
    this.panel = null;
    this.openPanel("unsure");
  }

  /** As it will be once the server has answered. All ones is no finding. */
  likelihoodOf({ name, states }) {
    const sent = this.unanswered.findLast(
      (each) => ["weigh", "observe"].includes(each.name) && each.details.name === name,
    );
    const source = sent?.details ?? this.data.graph.nodes.find(({ of }) => of === name);
    return source?.likelihood ?? states.map(() => 1);
  }

  update() {
    const { data, editor, tools } = this;
    editor.draw();
    const { nodes } = editor.drawing;
    if (this.panel === "unsure" && !editor.selection?.name) this.panel = null;
    const isWaiting = this.unanswered.length > 0;
    const enabled = {
      arc: nodes.length > 1,
      rename: editor.selection?.name,
      table: nodes.length,
      unsure: nodes.length,
      reverse: editor.selection?.parent,
      remove: editor.selection,
      undo: data.canUndo || isWaiting,
      redo: data.canRedo || isWaiting,
      layout: nodes.length,
    };
    for (const [tool, isEnabled] of Object.entries(enabled)) tools[tool].disabled = !isEnabled;
    tools.arc.setAttribute("aria-pressed", editor.arcFrom !== undefined);
    for (const panel of ["table", "unsure", "structure"])
      tools[panel].setAttribute("aria-pressed", this.panel === panel);
    this.search.show(nodes);
    this.legend.show([
      "evidence",
      "cutset",
      "summed",
      ...(nodes.some(isVirtual) ? ["virtual"] : []),
    ]);
    this.invitation.hidden = nodes.length > 0;
    this.story.textContent = this.story.title = data.story;
    this.provenance.textContent = data.provenance;
    this.provenance.hidden = !data.provenance;
    this.status.textContent = this.status.title = data.status;
    this.showHint();
    this.showPanels();
  }

  showHint() {
    const { refusal } = this.editor;
    const text = refusal?.text ?? this.advice();
    if (text !== this.hint.textContent) this.hint.textContent = text;
    this.hint.className = refusal ? "refusal" : "hint";
  }

  advice() {
    const { arcFrom, view } = this.editor;
    if (arcFrom === null) return "Click the parent.";
    if (arcFrom !== undefined) return `Now click the child of ${arcFrom}.`;
    if (this.editor.drawing?.nodes.some(isVirtual))
      return "An uncertain finding is an observed child: the small box. It is on no loop, so it cuts none. Click it to adjust it.";
    const observing =
      view.level.form === "card"
        ? "Click a state to observe it, with Shift if unsure."
        : "Click a variable to observe it, or zoom in for bars.";
    return this.panel
      ? observing
      : `${observing} Double-click to add a variable. Drag one onto another for an arc.`;
  }

  showPanels() {
    const { data } = this;
    const wanted =
      this.panel === "table" ? (this.editor.selection?.name ?? data.table?.name ?? null) : null;
    const asked =
      this.unanswered.findLast(({ name }) => name === "show_table")?.details ?? data.table;
    if (wanted !== (asked?.name ?? null)) this.send("show_table", { name: wanted, page: 0 });
    if (this.panel === "table" && wanted === null) this.panel = null;
    this.tableEditor.element.hidden = !(
      this.panel === "table" &&
      (data.table || this.tableEditor.table)
    );
    if (this.panel === "table" && data.table) this.tableEditor.show(data.table, data.sharpened);
    this.structure.element.hidden = this.panel !== "structure";
    this.structure.show(data.structure);
    this.showSliders();
  }

  showSliders() {
    const { drawing, selection, view } = this.editor;
    const { element } = this.sliders;
    const wasShown = element.hidden ? null : this.sliders.shape;
    element.hidden = this.panel !== "unsure";
    if (element.hidden) return;
    const node = drawing.node(selection.name);
    this.sliders.show(node, this.likelihoodOf(node));
    // Away from its variable, whose bars are to be watched.
    const { x } = view.boxes[drawing.positions.get(node.name)] ?? {};
    if (wasShown !== this.sliders.shape)
      element.classList.toggle("right", x < view.camera.width / 2);
  }
}

export default component(NetworkPage);
