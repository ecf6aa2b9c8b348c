"use strict";
// The menus come from the names in the list of figure files.
const STEM = document.getElementById("viewer").dataset.stem; // letters, digits, "_" and "-"
const NAME = new RegExp(`^(.+?)_${STEM}(?:_(PRN[A-Z]?\\d+|all_PRNs))?(?:_(.+))?\\.(png|svg|pdf)$`);
const ORDER = ["RODI", "ROTEI", "ROTI", "Ne", "Te"];
const rank = (f) => (ORDER.includes(f.quantity) ? ORDER.indexOf(f.quantity) : ORDER.length);
const figures = [...document.querySelectorAll("#figure-files a")]
  .map((link) => [link, NAME.exec(link.textContent)])
  .filter(([, parts]) => parts)
  .map(([link, [name, quantity, prn = "", view = "", type]]) => ({ link, name, quantity, prn, view, type }))
  .sort((a, b) => rank(a) - rank(b) || a.prn.startsWith("P") - b.prn.startsWith("P") ||
                  b.view.endsWith("scatter") - a.view.endsWith("scatter"));

// Offers what the figures have, keeps the choice where it can, and returns those that match it.
function narrow(candidates, key) {
  const menu = document.getElementById(key);
  const values = [...new Set(candidates.map((f) => f[key]))];
  const chosen = values.includes(menu.value) ? menu.value : values[0];
  menu.replaceChildren(...values.map((v) => new Option(v.replaceAll("_", " ") || "\u2013", v)));
  menu.value = chosen;
  menu.disabled = values.length < 2;
  return candidates.filter((f) => f[key] === chosen);
}

function show() {
  const [figure] = ["quantity", "view", "prn"].reduce(narrow, figures);
  const link = figure.link.cloneNode();
  if (figure.type === "pdf") {
    const frame = Object.assign(document.createElement("object"), { data: link.href });
    frame.append(figure.link.cloneNode(true));
    document.getElementById("stage").replaceChildren(frame);
  } else {
    link.append(Object.assign(new Image(), { src: link.href, alt: figure.name.replaceAll("_", " ") }));
    document.getElementById("stage").replaceChildren(link);
  }
}

document.getElementById(figures.length ? "viewer" : "no-figures").hidden = false;
if (figures.length) {
  document.querySelector("#viewer form").addEventListener("change", show);
  show();
}
