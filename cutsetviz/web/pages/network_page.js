// The Network page: the editor with its toolbar, side panels and captions.

import { button, html, iconButton } from "../core/dom.js";
import { Editor } from "../editor/editor.js";
import { Legend } from "../graph/legend.js";
import { Page, component } from "../core/page.js";
import { Search } from "../core/search.js";
import { StructurePanel } from "../editor/structure_panel.js";
import { TableEditor } from "../editor/table_editor.js";

class NetworkPage extends Page {
  constructor() {
    super("network-page");
    const editor = new Editor(this);
    this.editor = editor;
    const close = () => this.openPanel(null);
    this.tableEditor = new TableEditor(this, close);
    this.structure = new StructurePanel((text) => editor.edit("structure", { text }), close);
    this.search = new Search((v) => {
      editor.select({ name: editor.drawing.nodes[v].name }, true);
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
    editor.view.element.append(this.invitation);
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
        html("div", {}, new Legend(["evidence", "cutset", "summed"]).element, this.status),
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
    if (this.panel === "table" && !this.editor.selection?.name) {
      this.editor.selection = { name: this.editor.drawing.nodes[0].name };
    }
    this.update();
    if (this.panel === "structure") this.structure.field.focus();
  }

  update() {
    const { data, editor, tools } = this;
    editor.draw();
    const { nodes } = editor.drawing;
    const isWaiting = this.unanswered.length > 0;
    const enabled = {
      arc: nodes.length > 1,
      rename: editor.selection?.name,
      table: nodes.length,
      reverse: editor.selection?.parent,
      remove: editor.selection,
      undo: data.canUndo || isWaiting,
      redo: data.canRedo || isWaiting,
      layout: nodes.length,
    };
    for (const [tool, isEnabled] of Object.entries(enabled)) tools[tool].disabled = !isEnabled;
    tools.arc.setAttribute("aria-pressed", editor.arcFrom !== undefined);
    for (const panel of ["table", "structure"])
      tools[panel].setAttribute("aria-pressed", this.panel === panel);
    this.search.show(nodes);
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
    const observing =
      view.level.form === "card"
        ? "Click a state to observe it."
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
  }
}

export default component(NetworkPage);
