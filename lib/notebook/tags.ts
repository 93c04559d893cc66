/** Tags are spelled with hyphens, or in older notebooks with underscores. */
export function hasTag({ metadata: { tags } }: { metadata: Record<string, unknown> }, ...wanted: string[]): boolean {
  return Array.isArray(tags) && tags.some((tag) => wanted.includes(String(tag).replaceAll("_", "-")));
}

/** The tag of the note that lists the parameters which were set. papermill gives its own cell the same one. */
export const NOTE_TAG = "injected-parameters";

/** Whether the cell is that note. A notebook that has it no longer has the values that its text was written for. */
export function isParametersNote(cell: { cell_type: string; metadata: Record<string, unknown> }): boolean {
  return cell.cell_type === "markdown" && hasTag(cell, NOTE_TAG);
}

/** The cell's number in a message, from 1. The note is not counted, since the user's own file does not have it. */
export function numberOf<Cell extends Parameters<typeof isParametersNote>[0]>(cell: Cell, cells: Cell[]): number {
  return cells.slice(0, cells.indexOf(cell)).filter((each) => !isParametersNote(each)).length + 1;
}
