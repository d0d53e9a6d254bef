import { css } from "lit";

/** One column, or two when the face is wide. On a low screen, the controls that are used most come first. */
export const layout = css`
  :host {
    width: 100%;
  }
  section {
    --column-width: var(--face-width);
    --control: 42px;
    --gap: 8px;
    --radius: 8px;
    --largest-number: 68px;
    font-size: 14px;
    line-height: 1.35;
    letter-spacing: normal;
    text-align: left;
  }
  section,
  .body,
  .column {
    display: flex;
    flex-direction: column;
    gap: var(--gap);
    min-width: 0;
  }
  .stack {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .stack > .body {
    grid-area: 1 / 1;
    align-self: start;
  }
  /* It keeps its room, so that nothing on the page moves. */
  .covered {
    visibility: hidden;
  }
  .pair {
    display: flex;
    flex-wrap: wrap;
    gap: var(--gap);
  }
  .pair > * {
    flex: 1 1 auto;
  }
  si48xx-entry {
    width: 8em;
  }
  si48xx-found {
    margin-top: 4px;
  }
  si48xx-display {
    flex: 1 0 auto;
  }
  .fault,
  .trouble {
    --tint: var(--bad);
  }
  .refusal {
    position: sticky;
    bottom: 0;
    z-index: 3;
    box-shadow: 0 1px 6px #0005;
  }
  .wide .body {
    --column-width: calc(var(--face-width) / 2 - 8px);
    display: grid;
    grid-template-columns: 1fr 1fr;
    column-gap: 16px;
  }
  .wide .body > :not(.column) {
    grid-column: 1 / -1;
  }
  .wide .column {
    justify-content: space-between;
  }
  @media (max-height: 540px) {
    section {
      --control: 34px;
      --gap: 6px;
      --largest-number: 44px;
    }
    section:not(.dense, .wide) {
      --largest-number: 30px;
    }
    section:not(.dense, .wide) .column {
      display: contents;
    }
    section:not(.dense, .wide)
      :is(si48xx-display, .fault, si48xx-bands, si48xx-volume, si48xx-presets, si48xx-alarms) {
      order: -1;
    }
  }
  section.dense {
    --control: 30px;
    --gap: 8px;
    --radius: 5px;
    --largest-number: 42px;
    font-size: 12px;
  }
`;
