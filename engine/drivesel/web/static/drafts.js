// Keeps what was typed, in this tab, through a visit to another page or a change of language.
// A draft is a form's [name, value] pairs, with the version of the record that they were typed over.
"use strict";

// The server adds `done` to the address once a form has been dealt with.
const isFinished = new URL(location).searchParams.has("done");

// Return this page's address without the parameters that may differ between two visits to one form.
function plainAddress() {
  const address = new URL(location);
  for (const name of ["lang", "units", "done", "blank"]) address.searchParams.delete(name);
  return address;
}

const pageAddress = plainAddress();

// Return the named inputs, selects and text areas of a form, but for its CSRF token.
function controlsOf(form) {
  return [...form.elements].filter(
    (element) => element.name && element.name !== "csrf" && element.matches("input, select, textarea"),
  );
}

const isTickable = (control) => ["checkbox", "radio"].includes(control.type);
const stateOf = (control) => (isTickable(control) ? control.checked : control.value);
const versionOf = (form) => form.elements.version?.value ?? "";

// Say whether a box no longer holds the text that the server sent.
function wasTypedIn(control) {
  return !isTickable(control) && "defaultValue" in control && control.value !== control.defaultValue;
}

// Return the [name, value] pairs that a form would send, but for files and passwords.
function pairsOf(form) {
  return controlsOf(form)
    .filter((control) => !["file", "password"].includes(control.type))
    .filter((control) => !isTickable(control) || control.checked)
    .map((control) => [control.name, control.value]);
}

// Put [name, value] pairs back into a form's controls.
function fillForm(form, pairs) {
  const values = new URLSearchParams(pairs);
  const controls = controlsOf(form);
  const statesBefore = controls.map(stateOf);
  for (const control of controls) {
    if (isTickable(control)) control.checked = values.getAll(control.name).includes(control.value);
    else if (!["file", "hidden"].includes(control.type)) control.value = values.get(control.name) ?? "";
  }
  // Other scripts may follow a field, and a fold must not hide what came back.
  const changedControls = controls.filter((control, index) => stateOf(control) !== statesBefore[index]);
  for (const control of changedControls) {
    reveal(control);
    control.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

// Calculate a sheet again with these pairs, so that the results on show are never those of other figures.
function calculateWith(form, pairs) {
  for (const control of controlsOf(form)) control.disabled = true;
  for (const [name, value] of pairs) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  byId("results").hidden = true;
  form.submit();
}

// Say that a draft has come back, with a link that calls `discard`.
function showRestoredNotice(discard) {
  const notice = byId("restored");
  const link = notice.querySelector("a");
  link.textContent = link.dataset.text;
  link.addEventListener("click", discard);
  notice.replaceChildren(notice.dataset.text, " ", link);
  notice.hidden = false;
}

// Say whether a draft was typed over the record as it still is, and differs from what the form shows.
function isWorthRestoring(draft, form) {
  return draft?.version === versionOf(form) && String(draft.pairs) !== String(pairsOf(form));
}

// Store a form's draft under `key`. The form's `data-kept` tells site.js that leaving loses nothing.
function storeDraft(form, key) {
  try {
    sessionStorage.setItem(key, JSON.stringify({ version: versionOf(form), pairs: pairsOf(form) }));
    form.dataset.kept = "yes";
  } catch {
    // There is no room for it, so leaving the page asks first.
    delete form.dataset.kept;
    sessionStorage.removeItem(key);
  }
}

// Bring back a form's draft, and keep it up to date. `formIndex` tells the forms of one page apart.
function keepDraft(form, formIndex) {
  const isCalculation = form.matches("[data-dims-results]");
  // A button named "action" hides the form's property of that name.
  const address = isCalculation ? new URL(form.getAttribute("action"), location) : pageAddress;
  const pathAndQuery = address.pathname + address.search;
  const key = `draft ${document.body.dataset.user} ${pathAndQuery} ${formIndex}`;
  const store = () => storeDraft(form, key);
  const forget = () => sessionStorage.removeItem(key);

  if (isFinished) forget();
  const draft = JSON.parse(sessionStorage.getItem(key));
  const wasFilledByServer = "filled" in form.dataset || (!isCalculation && "posted" in document.body.dataset);
  if (wasFilledByServer) {
    store();
  } else if (draft && isCalculation) {
    calculateWith(form, draft.pairs);
  } else if (isWorthRestoring(draft, form)) {
    fillForm(form, draft.pairs);
    form.dispatchEvent(new Event("input"));
    form.dataset.kept = "yes";
    showRestoredNotice(forget);
  } else if (controlsOf(form).some(wasTypedIn)) {
    // On a slow connection, typing may begin before this script runs.
    store();
  }

  form.addEventListener("input", store);
  form.addEventListener("click", (event) => {
    if (event.target.closest("[data-leave]")) forget();
  });
  if (isCalculation) {
    // Back then asks for the page afresh, and not for the form to be sent again.
    history.replaceState(null, "", pathAndQuery + location.hash);
    for (const link of document.querySelectorAll("a[data-switch]")) followForm(link, address.search);
  } else {
    form.addEventListener("submit", forget);
  }
}

document.querySelectorAll("form[data-guard], form[data-dims-results]").forEach(keepDraft);
document.querySelector('form[action="/sign-out"]')?.addEventListener("submit", () => sessionStorage.clear());

// The first page goes on with the last duty, unless Back led to it.
const isFreshVisit = performance.getEntriesByType("navigation")[0]?.type === "navigate";
if (isFreshVisit && byId("resume")) location.replace(byId("resume").href);
