/** The complex number re + i im. */
export interface Complex {
  /** The real part. */
  re: number;
  /** The imaginary part. It is 0 for a real number. */
  im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function scale(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

/** a / b. The divisor is scaled first, so that its squared modulus cannot overflow or underflow. */
export function over(a: Complex, b: Complex): Complex {
  const size = Math.abs(b.re) + Math.abs(b.im);
  const re = b.re / size;
  const im = b.im / size;
  const divisor = b.re * re + b.im * im;
  return { re: (a.re * re + a.im * im) / divisor, im: (a.im * re - a.re * im) / divisor };
}

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im) };
}

/** e^z - 1, without cancellation near 0. */
export function expm1({ re, im }: Complex): Complex {
  const realExpm1 = Math.expm1(re);
  const sine = Math.sin(im / 2);
  const oneMinusCos = 2 * sine * sine;
  return { re: realExpm1 * (1 - oneMinusCos) - oneMinusCos, im: 2 * (realExpm1 + 1) * sine * Math.cos(im / 2) };
}

/** The k-th entry of an array that alternates real and imaginary parts. */
export function entry(values: Float64Array, k: number): Complex {
  return { re: values[2 * k], im: values[2 * k + 1] };
}

export function store(values: Float64Array, k: number, { re, im }: Complex): void {
  values[2 * k] = re;
  values[2 * k + 1] = im;
}

/** The inverse of a square matrix, stored by rows in such an array: Gauss-Jordan elimination with row pivoting. */
export function invert(matrix: Float64Array, size: number): Float64Array {
  const width = 2 * size;
  const rows = Array.from({ length: size }, (_, i) => {
    const row = new Float64Array(2 * width);
    row.set(matrix.subarray(i * width, (i + 1) * width));
    row[width + 2 * i] = 1;
    return row;
  });
  for (let k = 0; k < size; k++) {
    const magnitude = (i: number): number => Math.abs(rows[i][2 * k]) + Math.abs(rows[i][2 * k + 1]);
    for (let i = k + 1; i < size; i++) if (magnitude(i) > magnitude(k)) [rows[i], rows[k]] = [rows[k], rows[i]];
    const pivot = rows[k];
    const reciprocal = over(complex(1), entry(pivot, k));
    for (let j = k; j < width; j++) store(pivot, j, times(entry(pivot, j), reciprocal));
    for (const row of rows) {
      const { re, im } = entry(row, k);
      if (row === pivot || (re === 0 && im === 0)) continue;
      for (let j = 2 * k; j < 2 * width; j += 2) {
        row[j] -= re * pivot[j] - im * pivot[j + 1];
        row[j + 1] -= re * pivot[j + 1] + im * pivot[j];
      }
    }
  }
  const inverse = new Float64Array(size * width);
  for (const [i, row] of rows.entries()) inverse.set(row.subarray(width), i * width);
  return inverse;
}
