/** Replaces the text from `start` up to `end`. Without `end`, it inserts. */
export interface Edit {
  start: number;
  end?: number;
  text: string;
}

/** A text after edits that do not overlap, with the way from each offset to its counterpart. */
export class EditedText {
  readonly text: string;
  private readonly edits: Required<Edit>[];

  /** Insertions at one offset keep their order, and come before a replacement that starts there. */
  constructor(original: string, edits: readonly Edit[]) {
    this.edits = edits
      .map(({ start, end = start, text }) => ({ start, end, text }))
      .sort((a, b) => a.start - b.start || a.end - b.end);
    const pieces = this.edits.map(({ start, text }, i) => original.slice(this.edits[i - 1]?.end ?? 0, start) + text);
    this.text = pieces.join("") + original.slice(this.edits.at(-1)?.end ?? 0);
  }

  /** An offset within new text goes to the start of its edit. */
  toOriginal(offset: number): number {
    let growth = 0;
    for (const { start, end, text } of this.edits) {
      if (offset < start + growth) break;
      if (offset < start + growth + text.length) return start;
      growth += text.length - (end - start);
    }
    return offset - growth;
  }

  /** An offset at which an edit starts stays before it. */
  toEdited(offset: number): number {
    let growth = 0;
    for (const { start, end, text } of this.edits) {
      if (offset <= start) break;
      if (offset < end) return start + growth;
      growth += text.length - (end - start);
    }
    return offset + growth;
  }
}

/** Turns a stretch of text into spaces, and keeps its line breaks. */
export function blank(text: string, start: number, end: number): Edit {
  return { start, end, text: text.slice(start, end).replace(/./g, " ") };
}
