// Suggests items and stock codes as they are typed, and shows a quoted duty's fields for the chosen machine.
"use strict";

const LONGEST_QUERY = 200;
const MOST_STOCK_SUGGESTIONS = 50;

// Return the text before the item that is being typed. Only the options box holds several, as "a; b".
function earlierItemsIn(box) {
  if (box.name !== "options") return "";
  return box.value.match(/^.*[;；]\s*/)?.[0] ?? "";
}

// Suggest the price lists' items in a box, as it is typed in.
function suggestItemsIn(box) {
  let itemRequest;
  box.addEventListener("input", async () => {
    const earlierItems = earlierItemsIn(box);
    const words = box.value.slice(earlierItems.length);
    itemRequest?.abort();
    itemRequest = new AbortController();
    try {
      const query = new URLSearchParams({ q: words.slice(0, LONGEST_QUERY) });
      const response = await fetch(`/api/v1/prices/items?${query}`, { signal: itemRequest.signal });
      if (!response.ok || !box.list) return;
      const items = await response.json();
      box.list.replaceChildren(...items.map((item) => new Option("", earlierItems + item)));
    } catch {
      // The suggestions that came with the page stay.
    }
  });
}

// Press the button that redraws the form whenever a choice changes which fields apply.
function redrawOnChoice(button) {
  button.hidden = true;
  button.form.addEventListener("change", (event) => {
    if (["application", "speeds", "given"].includes(event.target.name)) button.form.requestSubmit(button);
  });
}

// All the stock boxes share one list of suggestions, and so one request.
let stockRequest;

// Suggest in a part's stock box the items that match what is typed or, until then, the part's present item.
async function suggestStock(event) {
  const box = event.target;
  if (box.list?.id !== "stock") return;
  const words = box.value || box.dataset.like.split(" ")[0];
  stockRequest?.abort();
  stockRequest = new AbortController();
  try {
    const query = new URLSearchParams({ q: words.slice(0, LONGEST_QUERY), limit: MOST_STOCK_SUGGESTIONS });
    const response = await fetch(`/api/v1/prices?${query}`, { signal: stockRequest.signal });
    if (!response.ok) return;
    const prices = (await response.json()).items;
    const stockPrices = prices.filter((price) => price.stock_code);
    const itemsByCode = new Map(stockPrices.map((price) => [price.stock_code, price.item]));
    const options = [...itemsByCode].map(([code, item]) => new Option(item, code));
    box.list.replaceChildren(...options);
  } catch {
    // A stock code can still be typed.
  }
}

document.querySelectorAll("#f-designation, #f-item, #f-options, #f-applies_to").forEach(suggestItemsIn);
if (byId("redraw")) redrawOnChoice(byId("redraw"));
document.addEventListener("focusin", suggestStock);
document.addEventListener("input", suggestStock);
