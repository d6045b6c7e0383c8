"""Opening a deck and walking through it, as a lecturer would."""

# What the audience sees now: the slide's number and title, its steps, and what is wrong with it.
LOOK = """() => {
    const slide = Reveal.getCurrentSlide(), sheet = slide.querySelector(".sheet");
    const frame = sheet.getBoundingClientRect(), style = getComputedStyle(sheet);
    const title = sheet.querySelector("h1, h2, h3")?.textContent.trim() ?? "";
    const shown = [...sheet.querySelectorAll("*")].filter(
        e => !e.closest("aside, svg *, mjx-assistive-mml") && e.getClientRects().length);
    const boxes = shown.map(e => e.getBoundingClientRect());
    const past = (side, sign) => Math.round(Math.max(...boxes.map(
        box => sign * (box[side] - frame[side]))) + parseFloat(style["padding-" + side]));
    const faults = [];
    const tall = Math.max(past("bottom", 1), past("top", -1) - parseFloat(style.paddingTop));
    const wide = Math.max(past("right", 1), past("left", -1));
    if (tall > 1) faults.push(`${tall} px too tall (a line is 38 px, a figure at least 330)`);
    if (wide > 1) faults.push(`${wide} px too wide`);
    const unseen = Math.max(sheet.scrollHeight - sheet.clientHeight,
        sheet.scrollWidth - sheet.clientWidth);
    if (unseen > 1 && !faults.length) faults.push(`something unseen overflows by ${unseen} px`);
    if (!title) faults.push("no title");
    const sizes = shown.filter(e => [...e.childNodes].some(n => n.nodeType === 3 && n.data.trim()))
        .map(e => parseFloat(getComputedStyle(e).fontSize));
    if (Math.min(...sizes) < 20) faults.push(`text of ${Math.min(...sizes)} px`);
    if (sheet.querySelector("[data-mml-node=merror], [data-mml-node=mtext][fill=red]"))
        faults.push("a TeX error, on it or in its notes");
    const prose = sheet.cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container").forEach(e => e.remove());
    const raw = prose.textContent.match(/.*(\\$|\\\\[A-Za-z]|\\*\\*).*/);
    if (raw) faults.push(`raw markup, on it or in its notes: ${raw[0]}`);
    const broken = image => image.complete && !image.naturalWidth; // a next frame may be loading
    if (shown.some(e => e.matches("img") && (broken(e) || !e.alt)))
        faults.push("a picture that is broken or has no alternative text");
    const blocks = [...sheet.children].filter(e => !e.matches("aside, h2, .output, .settings"));
    if (sheet.querySelector(".figure") && blocks.every(e => e.matches(".figure")))
        faults.push("a figure without a point");
    const held = sheet.querySelectorAll(".fragment:not(.visible)").length;
    return {number: Reveal.getIndices().h + 1, title, held, faults};
}"""


def open_deck(page, deck):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(deck.as_uri())
    page.wait_for_function("Reveal.isReady()", timeout=120_000)


def walk(page, key):
    """Press `key` until the deck stops, and return what was seen at the start and on the way."""
    views = [page.evaluate(LOOK)]
    for _ in range(1000):
        page.keyboard.press(key)
        view = page.evaluate(LOOK)
        if view == views[-1]:
            return views
        views.append(view)
    raise AssertionError("The deck does not stop.")


def faults(views):
    """Return a line for each fault of each slide."""
    lines = (f'slide {v["number"]}, "{v["title"]}": {f}' for v in views for f in v["faults"])
    return list(dict.fromkeys(lines))
