import { expect, test } from "vitest";
import { entry, invert } from "./complex.js";
import { addMultiple, gmres } from "./gmres.js";

test("GMRES agrees with elimination on a complex system", () => {
  const size = 7;
  const matrix = Float64Array.from({ length: 2 * size * size }, (_, k) => Math.sin(k * k));
  const right = Float64Array.from({ length: 2 * size }, (_, k) => 1e-200 * Math.cos(k));
  // The rows of the array serve as the columns of the matrix.
  const times = (columns) => (x) => {
    const result = new Float64Array(2 * size);
    for (let j = 0; j < size; j++) addMultiple(result, entry(x, j), columns.subarray(2 * size * j, 2 * size * (j + 1)));
    return result;
  };
  const expected = times(invert(matrix, size))(right);
  for (const [k, part] of gmres(times(matrix), right, 1e-14).entries())
    expect(1e200 * part).toBeCloseTo(1e200 * expected[k], 10);
});
