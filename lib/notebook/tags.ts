/** Tags are spelled with hyphens, or in older notebooks with underscores. */
export function hasTag({ metadata: { tags } }: { metadata: Record<string, unknown> }, ...wanted: string[]): boolean {
  return Array.isArray(tags) && tags.some((tag) => wanted.includes(String(tag).replaceAll("_", "-")));
}
