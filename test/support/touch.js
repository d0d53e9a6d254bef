// Real touches, which Chromium turns into scrolls, taps and pointer events as it does on a phone.
/* global requestAnimationFrame -- in the function that runs in the page */

/** A finger on a page that has `hasTouch`. */
async function fingerOn(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const nextFrame = () => page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));

  /** It lands at a share of the control's width, and moves by so many pixels. With no move, it is a tap. */
  return async function touch(control, share = 0.5, { right = 0, down = 0 } = {}) {
    await control.evaluate((element) => element.scrollIntoView({ block: "center" }));
    // A tap just after a scroll counts as one that stops a gliding page.
    if (!right && !down)
      await page.waitForFunction(
        (end) => performance.now() > end,
        await page.evaluate(() => performance.now() + 200),
      );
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
