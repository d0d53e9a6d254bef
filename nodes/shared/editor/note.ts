export interface Remarks {
  readonly problem?: string;
  readonly warning?: string;
  readonly hint?: string;
}

const MOST_URGENT_FIRST = ["problem", "warning", "hint"] as const;

let notesMade = 0;

/** Adds a line of text under a row, which describes its inputs. Returns what fills it. */
export function addNote(row: Element, inputs: readonly Element[]): (remarks: Remarks) => void {
  const note = row.appendChild(document.createElement("div"));
  note.id = `si48xx-note-${row.closest("form")?.id ?? ""}-${++notesMade}`;
  note.setAttribute("aria-live", "polite");
  for (const input of inputs) input.setAttribute("aria-describedby", note.id);

  return (remarks) => {
    const kind = MOST_URGENT_FIRST.find((candidate) => remarks[candidate]) ?? "hint";
    const text = remarks[kind] ?? "";
    note.className = `si48xx-note si48xx-${kind}`;
    if (note.textContent !== text) note.textContent = text;
    for (const input of inputs) {
      input.setAttribute("aria-invalid", String(kind === "problem"));
      input.classList.toggle("input-error", kind === "problem");
    }
  };
}
