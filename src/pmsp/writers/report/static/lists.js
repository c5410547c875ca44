// Building blocks. Users' text reaches the page only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Halves go to the even digit, as in the figures that Python wrote into the page.
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0, roundingMode: "halfEven" });
const PRECISE = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, roundingMode: "halfEven" });
const MONEY = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const figure = (value) => (Math.abs(value) >= 100 ? WHOLE : PRECISE).format(value);
const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

// Searches ignore case and accents.
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A table that shows its first rows, and more on request. A column is [heading, text of a row, class].
// Returns a function that opens the list out.
function showList(container, columns, rows, whenEmpty = "") {
  const FIRST = 15;
  const MORE = 2000;
  if (!rows.length) return container.replaceChildren(element("p", {}, whenEmpty));
  const headings = columns.map(([heading, , kind = ""]) => element("th", { scope: "col", class: kind }, heading));
  const body = element("tbody");
  const count = element("span");
  const button = element("button", { type: "button" });
  const table = element("table", { class: "list" }, element("thead", {}, element("tr", {}, ...headings)), body);
  const region = element("div", { class: "scroll" }, table);
  const more = element("p", { class: "more" }, count, button);

  function show(wanted) {
    const cells = (row) =>
      columns.map(([heading, text, kind = ""]) => element("td", { class: kind, "data-heading": heading }, text(row)));
    if (wanted < body.rows.length) body.replaceChildren();
    body.append(...rows.slice(body.rows.length, wanted).map((row) => element("tr", {}, ...cells(row))));
    const left = rows.length - body.rows.length;
    count.textContent = left ? `The first ${figure(wanted)} of ${figure(rows.length)}.` : `All ${figure(rows.length)}.`;
    button.textContent = left > MORE ? `Show ${figure(MORE)} more` : left ? "Show all" : "Show fewer";
    button.onclick = () => {
      show(left ? wanted + MORE : FIRST);
      if (!left) button.scrollIntoView({ block: "nearest" });
    };
  }

  show(FIRST);
  container.replaceChildren(region, ...(rows.length > FIRST ? [more] : []));
  return () => show(Math.max(body.rows.length, MORE));
}

function fillCrafts(select, crafts) {
  select.append(new Option("All crafts", ""), ...crafts.map((craft) => new Option(craft, craft)));
  select.parentElement.hidden = crafts.length < 2;
}
