// Selects cells of the grid by mouse or keys, and redraws the form when a mark is made.
// Without this file, the cells are typed and the page is loaded again.
"use strict";

// How many rows down and columns to the right each key moves the cursor.
const KEY_STEPS = {
  ArrowUp: { rows: -1, columns: 0 },
  ArrowDown: { rows: 1, columns: 0 },
  ArrowLeft: { rows: 0, columns: -1 },
  ArrowRight: { rows: 0, columns: 1 },
  PageUp: { rows: -10, columns: 0 },
  PageDown: { rows: 10, columns: 0 },
  Home: { rows: 0, columns: -Infinity },
  End: { rows: 0, columns: Infinity },
};
const ROLES_WITH_A_KEY = ["column", "across", "heading", "value"];
const MAIN_MOUSE_BUTTON = 0;
// A position is a row and a column of the grid, counted from 0.
const TOP_LEFT = { row: 0, column: 0 };

const gridForm = byId("redraw")?.form;

// The anchor and the cursor are the positions of opposite corners. `shape` is "cells", "rows" or "columns".
let selection = { anchor: TOP_LEFT, cursor: TOP_LEFT, shape: "cells" };
let isDragging = false;
let isRedrawing = false;

const gridRows = () => [...byId("grid").tBodies[0].rows];
const gridLetters = () => [...byId("grid").querySelectorAll("[data-column]")].map((head) => head.dataset.column);

// Return the cell at a position. A row starts with its number, and a banner has one cell for all columns.
function cellAt({ row, column }) {
  const cells = gridRows()[row].cells;
  return cells[column + 1] ?? cells[1];
}

// Return the nearest position that is inside the grid.
function withinGrid({ row, column }) {
  return {
    row: Math.max(0, Math.min(row, gridRows().length - 1)),
    column: Math.max(0, Math.min(column, gridLetters().length - 1)),
  };
}

function selectedCorners() {
  const { anchor, cursor } = selection;
  return {
    topLeft: { row: Math.min(anchor.row, cursor.row), column: Math.min(anchor.column, cursor.column) },
    bottomRight: { row: Math.max(anchor.row, cursor.row), column: Math.max(anchor.column, cursor.column) },
  };
}

// Name a corner of the selection: "A2", or "2" when whole rows are selected, or "A" for whole columns.
function cornerName({ row, column }) {
  const letter = selection.shape === "rows" ? "" : gridLetters()[column];
  const number = selection.shape === "columns" ? "" : gridRows()[row].dataset.row;
  return letter + number;
}

// Name the selection as a spreadsheet does: "2:3", "F:J" or "A2".
function selectionName() {
  const { topLeft, bottomRight } = selectedCorners();
  const first = cornerName(topLeft);
  const last = cornerName(bottomRight);
  return first === last ? first : `${first}:${last}`;
}

function paintSelection() {
  const { topLeft, bottomRight } = selectedCorners();
  gridRows().forEach((gridRow, row) => {
    const isInRows = selection.shape === "columns" || (topLeft.row <= row && row <= bottomRight.row);
    gridRow.querySelectorAll("td").forEach((cell, column) => {
      const isInColumns = selection.shape === "rows" || (topLeft.column <= column && column <= bottomRight.column);
      cell.ariaSelected = String(isInRows && isInColumns);
    });
  });
}

// Make the cursor's cell the grid's one stop for the Tab key, and return that cell.
function placeCursor() {
  byId("grid").querySelector("[tabindex]")?.removeAttribute("tabindex");
  const cell = cellAt(selection.cursor);
  cell.tabIndex = 0;
  return cell;
}

// Enable the "Which gives" box only for a role that needs it.
function offerKeyIfNeeded() {
  byId("mark-key").disabled = !ROLES_WITH_A_KEY.includes(byId("mark-role").value);
}

// Put the headers over the cursor's row in the form. A sheet may hold several tables, each with its own.
function noteHeadersAtCursor() {
  const headersField = gridForm.elements["grid.headers"];
  const usualHeaders = JSON.parse(headersField.dataset.usual);
  const row = selection.cursor.row;
  const headers = usualHeaders.map((usual, column) => cellAt({ row, column }).dataset.header ?? usual);
  headersField.value = JSON.stringify(headers);
}

// Change any of the selection's anchor, cursor and shape, and bring the grid and the mark bar into line.
function changeSelection(changes) {
  const shapeBefore = selection.shape;
  selection = { ...selection, ...changes };
  paintSelection();
  placeCursor().focus();
  byId("mark-cells").value = selectionName();
  noteHeadersAtCursor();
  if (selection.shape !== shapeBefore) {
    byId("mark-role").value = selection.shape === "rows" ? "header" : "column";
  }
  offerKeyIfNeeded();
}

// Return the cursor and the shape that the mouse points at, or null if it is outside the grid.
function pointedAt(event) {
  const cell = event.target.closest?.("#grid tbody td, #grid th");
  if (!cell) return null;
  const column = Math.max(cell.cellIndex - 1, 0);
  const isColumnLetter = Boolean(cell.dataset.column);
  if (isColumnLetter) return { cursor: { row: selection.cursor.row, column }, shape: "columns" };
  const row = cell.parentElement.sectionRowIndex;
  const isWholeRow = cell.tagName === "TH" || cell.colSpan > 1;
  return { cursor: { row, column }, shape: isWholeRow ? "rows" : "cells" };
}

// Start a selection where the mouse is pressed or, with Shift, extend the present one.
function startDrag(event) {
  const pointed = pointedAt(event);
  if (!pointed || event.button !== MAIN_MOUSE_BUTTON) return;
  event.preventDefault();
  isDragging = true;
  const { cursor, shape } = pointed;
  if (event.shiftKey) changeSelection({ cursor });
  else changeSelection({ anchor: cursor, cursor, shape });
}

function continueDrag(event) {
  if (!isDragging) return;
  const pointed = pointedAt(event);
  if (pointed) changeSelection({ cursor: pointed.cursor });
}

function moveCursor(step, extendsSelection) {
  const { row, column } = selection.cursor;
  const cursor = withinGrid({ row: row + step.rows, column: column + step.columns });
  if (extendsSelection) changeSelection({ cursor });
  else changeSelection({ anchor: cursor, cursor, shape: "cells" });
}

// Act on a key pressed in the grid. Shift+Space and Ctrl+Space select rows and columns, as in a spreadsheet.
function handleGridKey(event) {
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
  const isSpace = event.key === " ";
  const step = KEY_STEPS[event.key];
  if (step && isPlain) {
    moveCursor(step, event.shiftKey);
  } else if ((event.code === "KeyR" && isPlain) || (isSpace && event.shiftKey)) {
    changeSelection({ shape: "rows" });
  } else if ((event.code === "KeyC" && isPlain) || (isSpace && event.ctrlKey)) {
    changeSelection({ shape: "columns" });
  } else if (event.key === "Enter") {
    // The cursor may not have moved yet, and then the mark bar does not name its cell.
    changeSelection({});
    byId("mark-role").focus();
  } else {
    return;
  }
  event.preventDefault();
}

// Make a newly drawn grid ready for the keys, with the cursor as near as may be to where it was.
function prepareGrid() {
  if (!byId("grid")) return;
  byId("keys-help").hidden = false;
  byId("show-sheet")?.remove();
  const cursor = withinGrid(selection.cursor);
  selection = { anchor: cursor, cursor, shape: "cells" };
  placeCursor();
  offerKeyIfNeeded();
}

// Say whether two forms show the same sheet from the same row.
function haveSameRows(form, otherForm) {
  return ["grid.name", "grid.start"].every((name) => form.elements[name]?.value === otherForm.elements[name]?.value);
}

// Replace the form's content with the server's. The focus goes to `focusId`, or else to the cursor.
function showFreshForm(freshForm, focusId) {
  const oldFrame = byId("grid-frame");
  const oldScroll = oldFrame ? { top: oldFrame.scrollTop, left: oldFrame.scrollLeft } : null;
  const isSamePlace = haveSameRows(gridForm, freshForm);
  gridForm.replaceChildren(...freshForm.childNodes);
  if (!isSamePlace) selection.cursor = TOP_LEFT;
  prepareGrid();
  if (oldScroll && isSamePlace) byId("grid-frame")?.scrollTo(oldScroll);

  const toFocus = byId(focusId) ?? byId("grid")?.querySelector("[tabindex]");
  toFocus?.focus({ preventScroll: true });
  byId("grid-status").textContent = byId("grid-described")?.textContent ?? "";
  // drafts.js then keeps the marks through a visit to another page.
  gridForm.dispatchEvent(new Event("input"));
}

// Send the form as `button` would, and show the answer without loading the page again.
async function redraw(button, focusId) {
  if (isRedrawing) return;
  const body = new URLSearchParams(new FormData(gridForm, button));
  isRedrawing = true;
  // Until the answer comes, what is typed would be lost, and what is shown is out of date.
  gridForm.inert = true;
  gridForm.classList.add("redrawing");
  try {
    const response = await fetch(location.pathname + location.search, { method: "POST", body });
    if (response.redirected) {
      // The session has ended.
      location.assign(response.url);
      return;
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    // Nothing in an inert form can take the focus.
    gridForm.inert = false;
    const freshForm = page.getElementById("redraw")?.form;
    if (freshForm) showFreshForm(freshForm, focusId);
    else byId("main").replaceChildren(...page.getElementById("main").childNodes);
  } catch {
    const sheetGrid = byId("sheet-grid");
    sheetGrid.prepend(failureNotice(sheetGrid.dataset.offline));
  } finally {
    isRedrawing = false;
    gridForm.inert = false;
    gridForm.classList.remove("redrawing");
  }
}

// Add the unseen line that tells a screen reader how the sheet is read after each redraw.
function addStatusLine() {
  const statusLine = document.createElement("p");
  statusLine.id = "grid-status";
  statusLine.className = "unseen";
  statusLine.role = "status";
  gridForm.after(statusLine);
}

// Listen on the form itself, because a redraw replaces everything in it.
function listenToGridForm() {
  gridForm.addEventListener("mousedown", startDrag);
  gridForm.addEventListener("mouseover", continueDrag);
  addEventListener("mouseup", () => {
    isDragging = false;
  });
  gridForm.addEventListener("keydown", (event) => {
    if (event.target.closest("#grid")) {
      handleGridKey(event);
    } else if (event.key === "Enter" && event.target.matches(".mark-bar input, .mark-bar select")) {
      event.preventDefault();
      redraw(byId("mark"));
    }
  });
  gridForm.addEventListener("click", (event) => {
    const button = event.target.closest("button[data-redraw]:not([hidden])");
    if (!button) return;
    event.preventDefault();
    redraw(button);
  });
  gridForm.addEventListener("change", (event) => {
    if (event.target.id === "mark-role") offerKeyIfNeeded();
    if (event.target.id === "grid-sheet") redraw(byId("redraw"), "grid-sheet");
  });
}

if (gridForm) {
  addStatusLine();
  listenToGridForm();
  prepareGrid();
  // drafts.js may have brought back marks that the page was not drawn with.
  const marks = gridForm.elements.layout;
  if (marks.value !== marks.defaultValue) redraw(byId("redraw"));
}
