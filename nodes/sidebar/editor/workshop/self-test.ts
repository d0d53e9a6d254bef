import { css, html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import {
  SELF_TEST_NOTICE,
  type SelfTestProgress,
  type SelfTestResult,
} from "../../../../src/radio/jobs/self-test/result";
import { define, Part } from "../../../face/element";
import { icon } from "../../../face/icons";
import { text } from "../red";
import { foldStyles, type Result, resultIcon, summary, type WorkshopModel } from "./fold";

const PULSE = "M2 12h5l3-8 4 16 3-8h5";

/** "Test this radio": the warning about noise, then the progress, then the result in its fold. */
class SelfTest extends Part<WorkshopModel> {
  static override properties: PropertyDeclarations = { asking: { state: true } };
  static override styles = [
    foldStyles,
    css`
      :host {
        display: contents;
      }
      details {
        flex-basis: 100%;
        order: 2;
      }
      .panel .row {
        flex-wrap: wrap;
      }
      .answer,
      progress {
        flex: 1;
      }
      progress {
        width: 0;
      }
    `,
  ];

  declare private asking: boolean | undefined;
  /** Only a test that was started here may scroll the sidebar. */
  private isAwaited = false;
  /** The next result is to be unfolded. */
  private isResultNew = false;
  private hadFocus = false;

  override willUpdate(): void {
    this.hadFocus = !!this.shadowRoot?.activeElement?.matches("button");
    if (this.model.view.selfTest.progress) this.asking = false;
  }

  override render(): TemplateResult {
    const { view, mayAct } = this.model;
    const { progress, result } = view.selfTest;
    return html`<button
        class="test tool row"
        ?disabled=${!mayAct || !!progress}
        @click=${() => this.ask(true)}
      >
        ${icon(PULSE)}${text("selfTest.test")}
      </button>
      ${this.asking ? this.warning() : nothing} ${progress ? this.running(progress) : nothing}
      ${result ? resultFold(result) : nothing}`;
  }

  override updated(changed: PropertyValues<this>): void {
    const wasRunning = !!(changed.get("model") ?? this.model).view.selfTest.progress;
    const isRunning = !!this.model.view.selfTest.progress;
    if (isRunning !== wasRunning && this.hadFocus) void this.focusOn(isRunning ? ".stop" : ".test");
    // The result can come some time after the progress has ended.
    if (isRunning) this.isResultNew = true;
    else if (this.isResultNew) this.revealResult();
  }

  private warning(): TemplateResult {
    return html`<div class="panel">
      <p class="test-warning" role="alert">${SELF_TEST_NOTICE}</p>
      <div class="row">
        <button class="start answer due" ?disabled=${!this.model.mayAct} @click=${() => this.start()}>
          ${text("selfTest.start")}
        </button>
        <button class="answer" @click=${() => this.ask(false)}>${text("selfTest.cancel")}</button>
      </div>
    </div>`;
  }

  private running({ done, text: step }: SelfTestProgress): TemplateResult {
    const { mayAct, order } = this.model;
    return html`<div class="panel">
      <div class="row">
        <progress aria-label=${text("selfTest.progress")} value=${done}></progress>
        <button class="stop" ?disabled=${!mayAct} @click=${() => order("self-test", "stop")}>
          ${text("selfTest.stop")}
        </button>
      </div>
      <p role="status">${step}</p>
    </div>`;
  }

  private ask(asking: boolean): void {
    this.asking = asking;
    void this.focusOn(asking ? ".start" : ".test");
  }

  private async start(): Promise<void> {
    this.ask(false);
    this.dispatchEvent(new Event("start"));
    this.isAwaited = await this.model.order("self-test", "start");
    // A test of a radio in a fault ends at once, with no progress in between.
    this.isResultNew ||= this.isAwaited;
    this.requestUpdate();
  }

  private revealResult(): void {
    const fold = this.renderRoot.querySelector("details");
    if (!fold) return;
    fold.open = true;
    if (this.isAwaited) fold.scrollIntoView({ block: "nearest" });
    this.isAwaited = this.isResultNew = false;
  }
}

function outcomeOf({ passed, stopped }: SelfTestResult, warnings: number): Result {
  if (stopped) return "unknown";
  if (!passed) return "failed";
  return warnings > 0 ? "warning" : "passed";
}

function resultFold(test: SelfTestResult): TemplateResult {
  const count = test.findings.filter(({ result }) => result === "warning").length;
  const outcome = outcomeOf(test, count);
  return html`<details class="tested">
    ${summary(text("selfTest.title"), { result: outcome, words: text(`selfTest.verdicts.${outcome}`, { count }) })}
    <p class="test-summary"><b>${text(`selfTest.summaries.${outcome}`)}</b></p>
    <ul>
      ${test.findings.map(
        ({ result, text: finding }) =>
          html`<li data-result=${result}>
            <span role="img" aria-label=${text(`checks.results.${result}`)}>${resultIcon(result)}</span
            >${finding}
          </li>`,
      )}
    </ul>
  </details>`;
}

define("si48xx-self-test", SelfTest);
