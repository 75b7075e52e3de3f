// A JupyterLab extension that keeps a student's typing from acting as notebook shortcuts.
// It imports nothing, so it needs no build step: this file is what the browser loads.
(() => {
  const PROMPT = /\*Your answer: [^*\n]*\*/; // as workbook/course/sheets/practice.py writes it

  // JupyterLab shows a text cell's editor on a double click, but leaves the keys as shortcuts.
  function startEditing(notebook, cell) {
    if (cell.model.type === "markdown" && !cell.rendered) notebook.mode = "edit";
  }

  // So that the first key replaces the prompt.
  function selectPrompt(notebook, cell, event) {
    const prompt = PROMPT.exec(cell.model.sharedModel.getSource());
    if (prompt && cell.model.type === "markdown" && event.target.closest(".cm-editor")) {
      const [start, end] = [0, prompt[0].length].map(n => cell.editor.getPositionAt(prompt.index + n));
      cell.editor.setSelection({ start, end });
    }
  }

  // A cell that cannot be deleted can still be merged away, or turned into another kind.
  // The Edit menu and the toolbar do both as before.
  function ignoreSlips(notebook, cell, event) {
    if (!notebook.model.getMetadata("biomath_workbook") || event.target !== cell.node) return;
    const key = String.fromCharCode(event.keyCode); // the key's place, as JupyterLab reads it
    const merges = (key === "M" && event.shiftKey) || (event.key === "Backspace" && event.ctrlKey);
    const plain = !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey);
    const converts = plain && /[MRY1-6]/.test(key) && cell.model.getMetadata("deletable") === false;
    if (merges || converts) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }

  const plugin = {
    id: "biomath-workbook:typing",
    autoStart: true,
    activate(app) {
      const listen = (type, act, capture) =>
        window.addEventListener(
          type,
          event => {
            const notebook = app.shell.currentWidget?.content;
            const cell = notebook?.activeCell;
            if (event.composedPath().includes(cell?.node)) act(notebook, cell, event);
          },
          capture,
        );
      listen("dblclick", startEditing, false);
      listen("focusin", selectPrompt, false);
      listen("keydown", ignoreSlips, true);
    },
  };

  // The form in which JupyterLab loads a prebuilt extension.
  (window._JUPYTERLAB ??= {})["biomath-workbook"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
