// Dragging a card to another day. The days outside its window are hatched meanwhile.

/** @type {{order: WorkOrder, card: HTMLElement} | null} */
let dragged = null;

/**
 * Lets a work order's card be dragged.
 * @param {HTMLElement} element
 * @param {WorkOrder} order
 */
export function asDraggable(element, order) {
  element.addEventListener("dragstart", (event) => {
    event.dataTransfer?.setData("text/plain", order.asset);
    dragged = { order, card: element };
    showWindow(order);
  });
  element.addEventListener("dragend", endDrag);
  return element;
}

/**
 * Lets a card be dropped on an element.
 * @param {HTMLElement} element
 * @param {import("./desk.js").Desk} desk
 * @param {(order: WorkOrder) => string} dayFor
 */
export function asTarget(element, desk, dayFor) {
  element.classList.add("target");
  element.addEventListener("dragover", (event) => {
    if (!dragged) return;
    event.preventDefault();
    element.classList.add("over");
  });
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    if (!dragged) return;
    event.preventDefault();
    const { order, card } = dragged;
    endDrag();
    if (dayFor(order) === order.date) return;
    // The card moves at once, and the verdict follows.
    card.classList.add("moving");
    element.querySelector(".stack")?.prepend(card);
    desk.move(order, dayFor(order));
  });
  return element;
}

/** @param {WorkOrder} order */
function showWindow({ earliest, latest }) {
  document.body.classList.add("dragging");
  for (const column of document.querySelectorAll(".day")) {
    const date = column.getAttribute("data-date") ?? "";
    column.classList.toggle("outside", date < (earliest ?? date) || date > (latest ?? date));
  }
}

function endDrag() {
  dragged = null;
  document.body.classList.remove("dragging");
  for (const element of document.querySelectorAll(".target")) element.classList.remove("over", "outside");
}
