import { css, html, type PropertyDeclarations, type TemplateResult } from "lit";
import { SIMULATED_FAULTS, type SimulatedFault } from "../../../../src/simulator/options";
import { define, Part } from "../../../face/element";
import { text } from "../red";
import { foldStyles, summary, type WorkshopModel } from "./fold";

/** What can go wrong with a simulated radio. */
class Faults extends Part<WorkshopModel> {
  static override properties: PropertyDeclarations = { effect: { state: true } };
  static override styles = [
    foldStyles,
    css`
      .faults {
        --tint: var(--bad);
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(max(72px, 30%), 1fr));
        gap: 4px;
        margin-bottom: 6px;
      }
      button {
        height: 24px;
        padding: 0 2px;
        font-size: 11px;
      }
      .fix {
        --tint: var(--good);
        font-weight: 700;
      }
    `,
  ];

  declare private effect: string | undefined;

  override render(): TemplateResult {
    const { view, mayAct } = this.model;
    const lasting = view.simulator?.faults ?? [];
    const count = lasting.length;
    const button = (fault: SimulatedFault): TemplateResult => {
      const effect = text(`faults.${fault}.effect`);
      return html`<button
        title=${effect}
        aria-pressed=${lasting.includes(fault)}
        ?disabled=${!mayAct}
        @click=${() => this.cause(fault, effect)}
      >
        ${text(`faults.${fault}.name`)}
      </button>`;
    };
    return html`<details>
      ${summary(text("simulatedFaults"), count > 0 ? { result: "failed", words: text("faultsOn", { count }) } : undefined)}
      <div class="faults">
        ${SIMULATED_FAULTS.filter((fault) => fault !== "none").map(button)}
        <button class="fix ${count > 0 ? "due" : ""}" ?disabled=${!mayAct} @click=${() => this.cause("none")}>
          ${text("fixAll")}
        </button>
      </div>
      <p class="effect hint" role="status">${this.effect}</p>
    </details>`;
  }

  private cause(fault: SimulatedFault, effect?: string): void {
    this.effect = effect;
    void this.model.order("simulator", { fault });
  }
}

define("si48xx-faults", Faults);
