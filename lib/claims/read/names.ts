/** What a heading or a label says of its column or row, in English and in the commonest other spellings. */

import { MAX_HEADING_LENGTH } from "./rows.js";

/** Lower-case words without accents, separated by spaces: "NormCost2014" becomes "norm cost 2014". */
function wordsOf(name: string): string {
  const parted = name.replace(/#/g, " no ").replace(/(\p{Ll})(\p{Lu})|(\p{L})(\d)/gu, "$1$3 $2$4");
  return (
    parted
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  ).join(" ");
}

function says(pattern: RegExp): (name: string) => boolean {
  return (name) => pattern.test(wordsOf(name.slice(0, MAX_HEADING_LENGTH)));
}

export const namesDate = says(
  /date\b|datum\b|dato\b|\b(day|dt|dol|time|timestamp|when|occurred|fecha|data|tag|jour|дата)\b|日/,
);

/** Of several dates, this is the one on which the loss happened. */
export const namesEvent = says(
  /loss|accident|occur|event|incident|schaden|sinistre|siniestro|survenance|\b(dol|first day)\b|^dat(e|um)$/,
);

export const namesAmount = says(
  /\b(amounts?|amt|loss(es)?|costs?|claims?|paid|payments?|payout|incurred|severity|size|damages?|value|total|gross|net|indemnity|montant|cout|importe|importo|valor|monto|kwota|belopp|сумма)\b|(betrag|bedrag|hohe|aufwand|kosten|summe|schaden|amount)\b|金額/,
);

/** Numbers that are not a loss: they identify, count or place something, or belong to the policy. */
export const namesOther = says(
  /\b(id|no|nr|num|number|ref|reference|index|row|code|zip|postcode|count|year|quarter|month|week|age|policy|premium|deductible|limit|insured(?! (loss|damage|claim|cost))|status|type|lat|lon|latitude|longitude|jahr|numero)\b|nummer\b/,
);

/** A part of a claim's cost that is a stage of its settlement or a tax, and so no line of business. */
export const namesStage = says(/\b(paid|outstanding|reserves?|os|net|vat|tax|ceded|recover\w*)\b/);

export const namesTotal = says(
  /^((grand|sub) ?)?(totals?|totale?|totaal|sum|summe|summa|somme|suma|gesamt\w*|razem|итого|合計)\b/,
);
