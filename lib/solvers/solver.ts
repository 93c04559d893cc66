/** What a solver is. It serves a quantity, a form or a kind of horizon only if it says so. */
import type { Decline } from "../checks/decline.js";
import type { FormName, Forms, FormTypes } from "../models/forms/index.js";
import type { Problems, QuantityName, Solutions } from "./problems.js";
import type { Steps } from "./simulation/rounds.js";
import type { Sampling, SimulatedValues } from "./simulation/values.js";

/** Asks the table for the first solver that takes an inner problem, by the same method as the solver that asks. */
export type Ask = <Name extends QuantityName>(
  forms: Forms,
  quantity: Name,
  problem: Problems[Name],
) => Solutions[Name] | Decline;

/** For each quantity that a solver serves, the computation. It declines if the problem breaks one of its assumptions. */
export type Computations<Form> = {
  [Name in QuantityName]?: (form: Form, problem: Problems[Name], ask: Ask) => Solutions[Name] | Decline;
};

interface Description<Form extends FormName> {
  /** It is given in each answer. */
  name: string;
  form: Form;
  horizon: "finite" | "infinite" | "any";
  /** For the manual: what it assumes beyond its form, how it works, and its relative error. */
  assumes: string;
  algorithm: string;
  accuracy: string;
}

/** A solver that draws no paths. */
export interface DirectSolver<Form extends FormName = FormName> extends Description<Form> {
  method: "exact" | "asymptotic";
  /** Its answers involve no computation at all, so it gives them whichever method is asked for. */
  servesEveryMethod?: true;
  /** Its computations allow for the option `whileSolvent`. The table declines that option for every other solver. */
  servesWhileSolvent?: true;
  serves: Computations<FormTypes[Form]>;
}

export interface SimulationSolver extends Description<"process"> {
  method: "simulation";
  serves: {
    [Name in QuantityName]?: (
      process: FormTypes["process"],
      problem: Problems[Name],
      sampling: Sampling,
    ) => Steps<SimulatedValues> | Decline;
  };
}

/** Each form's solvers get that form, and no other. */
export type AnyDirectSolver = { [Form in FormName]: DirectSolver<Form> }[FormName];
export type Solver = AnyDirectSolver | SimulationSolver;
