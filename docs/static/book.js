// What the book's pages do beyond the theme. The sliders are in rkdv_helpers/course/frames.js.
"use strict";

// On a phone the contents list opens over the page. Following one of its links should close it.
function closeContents(event) {
  if (event.target.closest("a[href^='#']")) event.target.closest("dialog")?.close();
}

function nameControls() {
  // The theme names some of its icon buttons only by a tooltip.
  for (const button of document.querySelectorAll("button[title]:not([aria-label])")) {
    button.ariaLabel = button.title;
  }
  // myst-nb gives every fold one name, which hides its own words from a screen reader.
  for (const fold of document.querySelectorAll("details.hide > summary")) fold.ariaLabel = null;
}

// Paper is white, so the light theme stands in for the dark one while the page is printed.
function printInLightTheme() {
  const settings = document.documentElement.dataset;
  let themeOnScreen = null;
  function start() {
    themeOnScreen ??= settings.theme;
    settings.theme = "light";
  }
  function end() {
    settings.theme = themeOnScreen ?? settings.theme;
    themeOnScreen = null;
  }
  // Browsers differ in which of these they report.
  addEventListener("beforeprint", start);
  addEventListener("afterprint", end);
  matchMedia("print").addEventListener("change", (print) => (print.matches ? start() : end()));
}

// Put a picture inside a button, which a tap, a click or Enter presses.
function makeEnlargeable(picture) {
  const button = document.createElement("button");
  button.className = "enlarge";
  button.innerHTML = '<span class="visually-hidden">Enlarge: </span>';
  picture.replaceWith(button);
  button.append(picture);
  button.addEventListener("click", () => enlarge(picture));
}

// Show a picture over the whole window, with its sliders if it has any.
function enlarge(picture) {
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.ariaLabel = "Enlarged figure";
  dialog.innerHTML = '<button class="close">Close</button><div class="view" tabindex="0" autofocus></div>';
  const [closeButton, view] = dialog.children;
  const output = picture.closest(".cell_output");
  const sliders = output?.querySelector(".frames");
  dialog.classList.toggle("of-a-cell", Boolean(output));
  picture.closest("article").append(dialog);

  lend(picture, view, dialog);
  if (sliders) lend(sliders, dialog, dialog);
  const tellSize = () => {
    view.style.setProperty("--natural-width", `${picture.naturalWidth}px`);
    view.style.setProperty("--shape", picture.naturalWidth / picture.naturalHeight);
  };
  if (picture.complete) tellSize();
  else picture.addEventListener("load", tellSize, { once: true }); // a frame is on its way
  closeButton.addEventListener("click", () => dialog.close());
  view.addEventListener("click", () => dialog.close());
  dialog.addEventListener("keydown", (event) => event.stopPropagation()); // Sphinx takes Escape
  dialog.addEventListener("close", () => dialog.remove());
  dialog.showModal();
}

// Move `element` into `parent` until `dialog` closes. A copy keeps its place, so the page stays still.
function lend(element, parent, dialog) {
  const copy = element.cloneNode(true);
  element.replaceWith(copy);
  parent.append(element);
  dialog.addEventListener("close", () => copy.replaceWith(element));
}

printInLightTheme();
document.addEventListener("click", closeContents);
document.addEventListener("DOMContentLoaded", () => {
  nameControls();
  document.querySelectorAll("article img:not(a img)").forEach(makeEnlargeable);
});
