/** A finger that has moved less than this may still be a tap, or the start of a scroll. */
const DRAG_PX = 10;
/** A page that glides on after a swipe scrolls more often than this. */
const GLIDE_MS = 100;

let liftedAt = -Infinity;
let glidedAt = -Infinity;
const watching = { capture: true, passive: true };
window.addEventListener("touchend", ({ timeStamp }) => (liftedAt = timeStamp), watching);
window.addEventListener(
  "scroll",
  ({ timeStamp }) => timeStamp - Math.max(liftedAt, glidedAt) < GLIDE_MS && (glidedAt = timeStamp),
  watching,
);

/**
 * Tells where a pointer points, from its `pointerdown` on. A mouse points at once. A finger or a pen points only
 * when it taps or drags sideways, so a scroll changes nothing. The control needs `touch-action: pan-y`.
 */
export function followDrag(
  down: PointerEvent,
  pointAt: (clientX: number) => void,
  ignoresTaps = false,
): void {
  const control = down.currentTarget as HTMLElement;
  const ended = new AbortController();
  const options = { signal: ended.signal };
  const end = (): void => ended.abort();
  const stopsGlide = down.timeStamp - glidedAt < GLIDE_MS;
  let isDragging = down.pointerType === "mouse";

  function move({ pointerId, clientX, clientY }: PointerEvent): void {
    if (pointerId !== down.pointerId) return;
    const [across, along] = [Math.abs(clientX - down.clientX), Math.abs(clientY - down.clientY)];
    isDragging ||= across >= DRAG_PX && across > along;
    if (isDragging) pointAt(clientX);
    else if (along >= DRAG_PX) end();
  }

  control.setPointerCapture(down.pointerId);
  control.addEventListener("pointermove", move, options);
  control.addEventListener(
    "pointerup",
    () => isDragging || stopsGlide || ignoresTaps || pointAt(down.clientX),
    options,
  );
  for (const event of ["pointerup", "pointercancel", "contextmenu"])
    window.addEventListener(event, end, options);
  if (isDragging) pointAt(down.clientX);
}
