/** The ellipsoid method of convex minimisation, over shares that sum to 1. It needs only the direction of each slope. */
import { dot } from "../../numerics/markov-chain.js";

/** Along a shorter axis than this, the ellipsoid has collapsed, and a cut would divide by rounding errors. */
const MIN_AXIS = 1e-12;

/** An ellipsoid in the plane where the shares sum to 1. It holds the minimum, and its centre never has a negative share. */
export class Ellipsoid {
  private shape: number[][];

  constructor(public centre: number[]) {
    this.shape = centre.map((_, i) => centre.map((share, j) => Number(i === j) - share));
  }

  width(): number {
    return Math.sqrt(Math.max(...this.shape.map((row, i) => row[i])));
  }

  /** Shrinks to the smallest ellipsoid around the half in which the function is lower than at the centre. */
  cut(slope: number[]): void {
    const n = this.centre.length - 1;
    const top = Math.max(...slope.map(Math.abs));
    // Adding a constant to every entry of the slope changes nothing in the plane.
    const direction = slope.map((each) => (each - slope[0]) / top);
    const along = this.shape.map((row) => dot(row, direction));
    const length = Math.sqrt(dot(along, direction));
    if (!(length > MIN_AXIS)) return;
    const axis = along.map((each) => each / length);
    this.centre = this.centre.map((share, i) => share - axis[i] / (n + 1));
    this.shape = this.shape.map((row, i) =>
      row.map((entry, j) =>
        n === 1 ? entry / 4 : ((n * n) / (n * n - 1)) * (entry - (2 / (n + 1)) * axis[i] * axis[j]),
      ),
    );
    const min = Math.min(...this.centre);
    if (min < 0) this.cut(this.centre.map((_, i) => -Number(i === this.centre.indexOf(min))));
    this.centre = this.centre.map((share) => Math.max(share, 0));
  }
}
