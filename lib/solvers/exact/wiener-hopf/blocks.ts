/** Sparse matrices whose entries are small square blocks of one even size, and their linear systems. */

/** A block holds its entries row by row. A missing block is 0. */
export type Block = Float64Array;
export type BlockMatrix = (Block | undefined)[][];

/** A piece of a vector for each row of blocks. */
export type BlockVector = Float64Array[];

export function emptyMatrix(rows: number): BlockMatrix {
  return Array.from({ length: rows }, () => new Array<Block | undefined>(rows).fill(undefined));
}

/** Adds `factor` times `term` to `total`, in place. */
export function addScaled(total: Float64Array, term: Float64Array, factor: number): Float64Array {
  for (let k = 0; k < total.length; k++) total[k] += factor * term[k];
  return total;
}

/** Adds `factor` a b to `total`. Four entries are summed at a time, which halves the reads from memory. */
export function addProduct(total: Block, a: Block, b: Block, factor: number, size: number): Block {
  for (let i = 0; i < size * size; i += 2 * size) {
    for (let j = 0; j < size; j += 2) {
      let upperLeft = 0;
      let upperRight = 0;
      let lowerLeft = 0;
      let lowerRight = 0;
      for (let k = i, place = j; k < i + size; k++, place += size) {
        const upper = a[k];
        const lower = a[k + size];
        const left = b[place];
        const right = b[place + 1];
        upperLeft += upper * left;
        upperRight += upper * right;
        lowerLeft += lower * left;
        lowerRight += lower * right;
      }
      total[i + j] += factor * upperLeft;
      total[i + j + 1] += factor * upperRight;
      total[i + size + j] += factor * lowerLeft;
      total[i + size + j + 1] += factor * lowerRight;
    }
  }
  return total;
}

/** Adds `factor` times a block times a vector to `total`. The block may be larger, and is then cut to size. */
export function addApplied(total: Float64Array, block: Block, vector: Float64Array, factor: number): Float64Array {
  const stride = Math.sqrt(block.length);
  for (let i = 0; i < total.length; i++) {
    let entry = 0;
    for (let j = 0; j < vector.length; j++) entry += block[i * stride + j] * vector[j];
    total[i] += factor * entry;
  }
  return total;
}

/** The upper left corner of a block. */
export function corner(block: Block, size: number): Block {
  const stride = Math.sqrt(block.length);
  if (stride === size) return block;
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) result[i * size + j] = block[i * stride + j];
  return result;
}

export function product(a: BlockMatrix, b: BlockMatrix, size: number): BlockMatrix {
  const result = emptyMatrix(a.length);
  for (let i = 0; i < a.length; i++) {
    for (let k = 0; k < a.length; k++) {
      const left = a[i][k];
      for (let j = 0; left && j < a.length; j++) {
        const right = b[k][j];
        if (right) result[i][j] = addProduct(result[i][j] ?? new Float64Array(size * size), left, right, 1, size);
      }
    }
  }
  return result;
}

export function applied(matrix: BlockMatrix, vector: BlockVector): BlockVector {
  return matrix.map((row) => {
    const total = new Float64Array(vector[0].length);
    for (const [j, block] of row.entries()) if (block) addApplied(total, block, vector[j], 1);
    return total;
  });
}

/** Gauss-Jordan elimination in place, with partial pivoting. */
function invert(block: Block, size: number): Block {
  const pivots = new Array<number>(size);
  const swap = (a: number, b: number): void => {
    const entry = block[a];
    block[a] = block[b];
    block[b] = entry;
  };
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(block[i * size + k]) > Math.abs(block[best * size + k])) best = i;
    pivots[k] = best;
    for (let j = 0; j < size; j++) swap(k * size + j, best * size + j);
    const inverse = 1 / block[k * size + k];
    block[k * size + k] = 1;
    for (let j = 0; j < size; j++) block[k * size + j] *= inverse;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = block[i * size + k];
      block[i * size + k] = 0;
      for (let j = 0; j < size; j++) block[i * size + j] -= factor * block[k * size + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) for (let i = 0; i < size; i++) swap(i * size + k, i * size + pivots[k]);
  return block;
}

/** Gaussian elimination in the order of the rows. It uses up the matrix and the right side. */
export function solveBlocks(matrix: BlockMatrix, right: BlockVector, size: number): BlockVector {
  const count = matrix.length;
  const later: number[][] = [];
  for (let k = 0; k < count; k++) {
    const row = matrix[k];
    const inverse = invert(row[k] as Block, size);
    right[k] = addApplied(new Float64Array(size), inverse, right[k], 1);
    later[k] = [];
    for (let j = k + 1; j < count; j++) {
      const block = row[j];
      if (!block) continue;
      row[j] = addProduct(new Float64Array(size * size), inverse, block, 1, size);
      later[k].push(j);
    }
    for (let i = k + 1; i < count; i++) {
      const target = matrix[i];
      const multiplier = target[k];
      if (!multiplier) continue;
      addApplied(right[i], multiplier, right[k], -1);
      for (const j of later[k])
        target[j] = addProduct(target[j] ?? new Float64Array(size * size), multiplier, row[j] as Block, -1, size);
      target[k] = undefined;
    }
  }
  for (let k = count - 1; k >= 0; k--)
    for (const j of later[k]) addApplied(right[k], matrix[k][j] as Block, right[j], -1);
  return right;
}
