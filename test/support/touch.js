// Real touches, which Chromium turns into scrolls, taps and pointer events as it does on a phone.
/* global requestAnimationFrame, window -- in the functions that run in the page */

/** A tap within 100 ms of a scroll can count as one that stops a gliding page. */
const REST_MS = 120;

/** Brings the element to the middle, and waits until the page has not scrolled for that long. */
async function scrollAndRest(element, ms) {
  let scrolledAt = performance.now();
  const note = () => (scrolledAt = performance.now());
  window.addEventListener("scroll", note, true);
  element.scrollIntoView({ block: "center" });
  // A frame begins with its scroll events.
  do await new Promise(requestAnimationFrame);
  while (performance.now() - scrolledAt < ms);
  window.removeEventListener("scroll", note, true);
}

/** A finger on a page that has `hasTouch`. */
async function fingerOn(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const nextFrame = () => page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));

  /** It lands at a share of the control's width, and moves by so many pixels. With no move, it is a tap. */
  return async function touch(control, share = 0.5, { right = 0, down = 0 } = {}) {
    await control.evaluate(scrollAndRest, right || down ? 0 : REST_MS);
    const box = await control.boundingBox();
    const at = (part) => [
      { x: box.x + box.width * share + right * part, y: box.y + box.height / 2 + down * part },
    ];
    await send("touchStart", at(0));
    // It rests at the end, so that the page does not glide on.
    for (const part of right || down ? [0.1, 0.3, 0.6, 0.98, 0.99, 1] : []) await send("touchMove", at(part));
    await send("touchEnd", []);
    await nextFrame();
  };
}

module.exports = { fingerOn };
