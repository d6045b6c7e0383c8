// Lets the controls that frames.py writes switch between a cell's pictures, in the book and in decks.
"use strict";

const MILLISECONDS_A_FRAME = 100;
const FRAMES_OF_REST = 10; // at the end of a film

// The index of the value that a slider or a drop-down list is at.
const positionOf = (field) => field.selectedIndex ?? field.valueAsNumber;

// The frame for the fields' positions. The last control varies fastest.
function frameAt(slider, fields) {
  let number = 0;
  slider.controls.forEach((control, i) => {
    number = number * control.values.length + positionOf(fields[i]);
  });
  return slider.frames[number];
}

// Write each slider's value beside it, and return all the settings in words.
function labelFields(slider, fields) {
  const settings = [];
  slider.controls.forEach((control, i) => {
    const value = control.values[positionOf(fields[i])];
    if (control.sliding) {
      fields[i].ariaValueText = value;
      fields[i].nextElementSibling.value = value;
    }
    settings.push(`${control.label} = ${value}`);
  });
  return settings.join(", ");
}

// Arrows belong to the control, not to the page. A presenter's remote still turns the slide.
function shareKeys(event) {
  const movesControl = /^(Arrow|Home|End)/.test(event.key);
  const turnsSlide = window.Reveal && ["PageUp", "PageDown", "Escape", " "].includes(event.key);
  if (movesControl) {
    event.stopPropagation();
  } else if (turnsSlide) {
    event.preventDefault();
    event.target.blur();
  }
}

function isInView(picture) {
  const { top, bottom } = picture.getBoundingClientRect();
  const isOnOtherSlide = picture.closest(".slides > section:not(.present)");
  return bottom > 0 && top < innerHeight && !isOnOtherSlide;
}

// Move a film's slider on while its box "play" is ticked. Moving it by hand pauses it.
// The slider stands at the film's still, which is kept for print and for less motion.
function play(field, box, picture, showFrame) {
  const still = positionOf(field);
  const last = Number(field.max);
  const onPaper = matchMedia("print");
  let next = 0;

  function goTo(position) {
    field.value = position;
    showFrame();
  }

  function advance() {
    if (!box.checked || onPaper.matches) return;
    if (!isInView(picture)) {
      next = 0; // so that a reader who arrives sees it from its start
    } else if (picture.complete) {
      if (next <= last) goTo(next);
      next = (next + 1) % (last + 1 + FRAMES_OF_REST);
    }
  }

  // A page does not wait for a picture when it is printed, so the still has to stay loaded.
  const loadedStill = new Image();
  loadedStill.src = picture.src;
  function prepareToPrint() {
    if (box.checked && loadedStill.complete) goTo(still);
  }

  const isPrintedDeck = location.search.includes("print-pdf");
  box.checked = !isPrintedDeck && !matchMedia("(prefers-reduced-motion)").matches;
  box.addEventListener("change", () => (next = positionOf(field) % last));
  field.addEventListener("input", () => (box.checked = false));
  addEventListener("beforeprint", prepareToPrint);
  onPaper.addEventListener("change", () => onPaper.matches && prepareToPrint());
  setInterval(advance, MILLISECONDS_A_FRAME);
}

function connectFrames(panel) {
  const slider = JSON.parse(panel.dataset.slider);
  const fields = [...panel.querySelectorAll("input, select")];
  const cell = panel.closest(".cell_output, .jp-Cell"); // in the book, or in a deck
  const picture = cell.querySelector("img");
  const printed = slider.plays ? null : cell.querySelector(".frames-text, .output pre");
  const caption = cell.querySelector(".caption-text");

  function describeFrame() {
    const frame = frameAt(slider, fields);
    const settings = labelFields(slider, fields);
    picture.alt = `${frame.alt} Shown: ${settings}.`;
    if (printed) printed.textContent = frame.text;
    // An unchanged caption is left alone, and so keeps its links.
    if (caption && caption.textContent !== frame.alt) caption.textContent = frame.alt;
  }

  function showFrame() {
    picture.src = `${slider.address}/${frameAt(slider, fields).file}`;
    describeFrame();
    panel.classList.add("moved");
  }

  for (const field of fields) {
    field.disabled = false;
    field.addEventListener("input", showFrame);
    field.addEventListener("keydown", shareKeys);
  }
  if (slider.plays) {
    showFrame(); // in place of the stored film, which cannot be paused
    play(fields[0], fields[1], picture, showFrame);
  } else {
    describeFrame();
  }
}

document.querySelectorAll(".frames").forEach(connectFrames);
