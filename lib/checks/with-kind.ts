/**
 * The plain data that a constructor returns. Every field is kept, so that a misspelt one is refused when the data is
 * used. A `kind` that came along in a spread of other data is replaced.
 */
export function withKind<const Kind extends string, Fields extends object>(
  kind: Kind,
  fields: Fields,
): { kind: Kind } & Fields {
  return Object.assign({ kind }, fields, { kind });
}
