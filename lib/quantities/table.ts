/** The table of quantities. The type of a request, its schema, `compute`, `live` and the help text all come from it. */
import { adjustmentCoefficientQuantity } from "./adjustment-coefficient.js";
import { allocationQuantity } from "./allocation.js";
import { gerberShiuQuantity } from "./gerber-shiu.js";
import { areaInRedQuantity, timeInRedQuantity } from "./in-red.js";
import { requiredReserveQuantity } from "./required-reserve.js";
import { ruinByCauseQuantity } from "./ruin-by-cause.js";
import { ruinProbabilityQuantity } from "./ruin-probability.js";
import { ruinTransformQuantity } from "./ruin-transform.js";
import { severeCountQuantity } from "./severe-count.js";

export const QUANTITIES = [
  ruinProbabilityQuantity,
  requiredReserveQuantity,
  adjustmentCoefficientQuantity,
  timeInRedQuantity,
  areaInRedQuantity,
  severeCountQuantity,
  allocationQuantity,
  ruinByCauseQuantity,
  ruinTransformQuantity,
  gerberShiuQuantity,
] as const;
