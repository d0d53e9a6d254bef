import { css } from "lit";

export const styles = css`
  :host {
    display: block;
    color: var(--red-ui-primary-text-color);
    font-size: 12px;
    line-height: 1.4;
  }

  section {
    margin-top: 8px;
  }

  .notice {
    padding: 6px 8px;
    border-left: 3px solid var(--red-ui-text-color-link, #0070c0);
    background: var(--red-ui-tertiary-background);
  }

  .warning {
    border-left-color: var(--red-ui-border-color-warning, #d6a100);
  }

  p {
    margin: 0 0 4px;
    overflow-wrap: anywhere;
  }

  button {
    min-height: 26px;
    margin: 2px 4px 2px 0;
    padding: 2px 10px;
    border: 1px solid var(--red-ui-form-input-border-color);
    border-radius: 6px;
    background: var(--red-ui-secondary-background);
    color: inherit;
    font: inherit;
    cursor: pointer;
  }

  button:hover {
    background: var(--red-ui-secondary-background-hover);
  }

  :focus-visible {
    outline: 2px solid var(--red-ui-form-input-focus-color);
  }
`;
