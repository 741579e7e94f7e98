/** Save and run. Whatever goes wrong, the edits stay until a run holds them. */

import { ask, CallError, LOST, lost } from "../calls/bridge.js";
import { go, linkTo } from "../study/address.js";
import { tell, withdraw } from "../widgets/notices.js";
import { messageOf } from "./faults.js";

export class Saving extends EventTarget {
  /** @type {{step: string, done: number, total: number} | null} */
  progress = null;

  /**
   * @param {string} study
   * @param {import("../study/edits.js").Edits} edits
   * @param {() => Promise<string>} reopen Reads the study again, and gives its latest run.
   */
  constructor(study, edits, reopen) {
    super();
    this.study = study;
    this.edits = edits;
    this.reopen = reopen;
  }

  /** @param {string} before The run in view. */
  async start(before, overwrite = false) {
    if (this.progress) return;
    const sent = this.edits.draft;
    let isSaved = false;
    withdraw("saving");
    this.advance({ step: "Saving", done: 0, total: 0 });
    try {
      const replies = await ask("study/save", { study: this.study, ...sent, overwrite }, (news) => {
        isSaved ||= news.saved;
        if (news.saved) this.edits.saved(sent);
        if (news.step) this.advance(news);
      });
      if (!replies.at(-1)?.finished) lost();
      const run = await this.reopen();
      this.edits.ran(sent);
      if (run === before) tell("saving", "Nothing has changed since the last run.");
      else go(linkTo(before ? { view: "changes", since: before } : { view: "field" }));
    } catch (error) {
      this.explain(error, isSaved, before);
    } finally {
      this.advance(null);
    }
  }

  /**
   * @param {unknown} error
   * @param {boolean} isSaved
   * @param {string} before
   */
  explain(error, isSaved, before) {
    const fault = error instanceof CallError ? error : null;
    const again = { "Try again": () => this.start(before) };
    if (fault?.parameter === "overwrite") {
      tell("saving", `${fault.message} Your edits are kept.`, {
        "Save mine over them": () => this.start(before, true),
        "Review mine": () => {
          go(linkTo({ view: "changes" }));
          this.reopen().catch((failure) => this.explain(failure, false, before));
        },
      });
    } else if (fault?.status === LOST) {
      const fate = isSaved
        ? "Your edits are saved, and the run may go on."
        : "Your edits are kept.";
      tell("saving", `The connection to the server is lost. ${fate}`, again);
    } else {
      const fate = isSaved ? "The run failed, but your edits are saved." : "Nothing was saved.";
      tell("saving", `${fate} ${messageOf(error)}`, again);
    }
  }

  /** @param {Saving["progress"]} progress */
  advance(progress) {
    this.progress = progress;
    this.dispatchEvent(new Event("change"));
  }
}
