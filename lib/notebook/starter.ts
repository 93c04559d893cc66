/** The notebook that `ruinlab new` writes. */
import { escapeMarkdown } from "../display/text.js";
import { type Notebook, notebookOf } from "./document.js";

export function starterNotebook(title: string): Notebook {
  return notebookOf([
    {
      markdown: `# ${escapeMarkdown(title)}

How likely is this insurer to go broke, and how much capital does it need?

It starts with an initial capital $u$, earns a premium $c$ a year, and pays claims $X_1, X_2, \\dots$ that arrive at random. Ruin comes when the surplus $u + ct - \\sum_{i \\le N(t)} X_i$ falls below 0.

In the code, \`reserve\` is the initial capital, \`wait\` is the distribution of the inter-claim time, and \`claim\` is that of the severity, the size of one claim.`,
    },
    { code: 'import { exponential, live, lognormal, range, type RenewalModel, requiredReserve } from "ruinlab";' },
    { markdown: "## The model" },
    {
      tags: ["parameters"],
      code: `const model: RenewalModel = {
  kind: "renewal",
  premium: 20, // a year
  wait: exponential({ rate: 10 }), // ten claims a year
  claim: lognormal({ meanlog: 0, sdlog: 1 }),
};
const horizon = 1; // in years`,
    },
    { markdown: "## The probability of ruin" },
    {
      code: `live({
  title: "Ruin within the horizon, for each initial capital.",
  request: { model, quantity: "ruin-probability", reserve: range(0, 60), horizon },
  y: { log: true },
  sliders: [
    { label: "Premium", path: "model.premium", min: model.premium / 2, max: 2 * model.premium },
    { label: "Horizon", path: "horizon", min: horizon / 4, max: 10 * horizon, step: horizon / 4 },
  ],
});`,
    },
    { markdown: "## The capital needed\n\nThis initial capital holds the probability of ruin to 1 in 200." },
    { code: "requiredReserve(model, { probability: 0.005, horizon });" },
  ]);
}
