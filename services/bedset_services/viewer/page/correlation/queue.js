/** The picks to look at: given ones that the neighbours contradict, then the least certain. */

import { box, span } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";
import { fixed } from "../widgets/numbers.js";

/** @import {Row} from "../calls/tables.js" */

const SHOWN_AHEAD = 150;

/**
 * How far a pick may be out, in metres.
 * @param {Row} pick
 * @returns {number}
 */
export function doubtOf(pick) {
  return pick.contradicted ? Math.abs(pick.md_m - pick.blind_md_m) : pick.uncertainty_m;
}

export class Queue {
  /**
   * @param {Row[]} picks The rows of the table "correlation".
   * @param {import("../study/edits.js").Edits} edits
   * @param {(pick: Row) => void} onChoice
   */
  constructor(picks, edits, onChoice) {
    this.edits = edits;
    this.picks = picks
      .filter((pick) => pick.status === "correlated" || pick.contradicted)
      .sort((a, b) => b.contradicted - a.contradicted || doubtOf(b) - doubtOf(a));
    this.place = -1;
    this.listing = new Listing(
      "Picks to review",
      [
        { key: "label", text: "Well" },
        { key: "top", text: "Top" },
        { key: "uncertainty_m", text: "Doubt (m)", decimals: 1, show: (pick) => this.state(pick) },
      ],
      (line, pick) => {
        line.title = `${pick.top} in ${pick.label}`;
        line.onclick = () => onChoice(pick);
        line.ariaCurrent = pick === this.picks[this.place] ? "true" : null;
      },
    );
    this.element = box("scroll", this.listing.element);
  }

  /** @param {{well: string, top: string}} choice */
  find({ well, top }) {
    return this.picks.find((pick) => pick.label === well && pick.top === top);
  }

  /** @param {{well: string, top: string}} choice */
  show(choice) {
    const pick = this.find(choice);
    if (pick) this.place = this.picks.indexOf(pick);
    this.listing.show(this.picks.slice(0, this.place + SHOWN_AHEAD));
    this.element.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  /** The next pick that has no edit. */
  next() {
    const inTurn = [...this.picks.slice(this.place + 1), ...this.picks.slice(0, this.place + 1)];
    return inTurn.find((pick) => !this.editOf(pick));
  }

  /** @param {Row} pick */
  editOf(pick) {
    return this.edits.draft.tops.find((edit) => edit.well === pick.label && edit.top === pick.top);
  }

  /** @param {Row} pick */
  state(pick) {
    const edit = this.editOf(pick);
    if (edit)
      return span(
        "done",
        edit.md_m === null ? "removed" : edit.md_m === edit.was_md_m ? "accepted" : "moved",
      );
    if (!pick.contradicted) return `± ${fixed(pick.uncertainty_m, 1)}`;
    const out = span("", `off ${fixed(doubtOf(pick), 1)}`);
    out.title = `It is given at ${pick.md_m} m, but its neighbours put it at ${pick.blind_md_m} m.`;
    return out;
  }
}
