/** The edits that are not yet saved, with their history. The browser keeps them over a reload. */

/** @typedef {{well: string, zone: string, facies: string}} Place */
/** @typedef {Place & {key: string, value: any, was: any}} ParameterEdit */

/**
 * @typedef {object} PickEdit A depth of null is no top.
 * @property {string} well
 * @property {string} top
 * @property {number | null} md_m
 * @property {number | null} was_md_m
 * @property {boolean} is_repeated
 */

/** @typedef {{parameters: ParameterEdit[], tops: PickEdit[]}} Draft */

/** @type {Draft} */
const NONE = { parameters: [], tops: [] };

export class Edits extends EventTarget {
  /** @param {string} study */
  constructor(study) {
    super();
    this.key = `bedset-edits ${study}`;
    this.draft = this.stored();
    /** @type {Draft[]} */
    this.past = [];
    /** @type {Draft[]} */
    this.future = [];
    /** @type {object | undefined} */
    this.gesture = undefined;
  }

  get count() {
    return this.draft.parameters.length + this.draft.tops.length;
  }

  /**
   * Steps that name the same `gesture` are undone as one.
   * @param {ParameterEdit} edit
   * @param {object} [gesture]
   */
  setParameter(edit, gesture) {
    const old = this.draft.parameters.find((one) => isSameParameter(one, edit));
    const others = this.draft.parameters.filter((one) => one !== old);
    const was = old ? old.was : edit.was;
    const isBack = JSON.stringify(was) === JSON.stringify(edit.value);
    const parameters = isBack ? others : [...others, { ...edit, was }];
    if (old || !isBack) this.step({ ...this.draft, parameters }, gesture);
  }

  /**
   * @param {PickEdit} edit
   * @param {object} [gesture]
   */
  setTop(edit, gesture) {
    const old = this.draft.tops.find((one) => isSameTop(one, edit));
    const others = this.draft.tops.filter((one) => one !== old);
    const was_md_m = old ? old.was_md_m : edit.was_md_m;
    const isNothing = edit.md_m === null && was_md_m === null;
    const tops = isNothing ? others : [...others, { ...edit, was_md_m }];
    this.step({ ...this.draft, tops }, gesture);
  }

  /** @param {(ParameterEdit | PickEdit)[]} edits */
  discard(edits) {
    this.step({
      parameters: this.draft.parameters.filter((one) => !edits.includes(one)),
      tops: this.draft.tops.filter((one) => !edits.includes(one)),
    });
  }

  undo() {
    this.move(this.past, this.future);
  }

  redo() {
    this.move(this.future, this.past);
  }

  /**
   * These are in the study now, so a further change starts from them.
   * @param {Draft} sent
   */
  saved(sent) {
    this.restart({
      parameters: this.draft.parameters.map((edit) => {
        const own = sent.parameters.find((one) => isSameParameter(one, edit));
        return own ? { ...edit, was: own.value } : edit;
      }),
      tops: this.draft.tops.map((edit) => {
        const own = sent.tops.find((one) => isSameTop(one, edit));
        return own && !own.is_repeated ? { ...edit, was_md_m: own.md_m } : edit;
      }),
    });
  }

  /**
   * These are in a run now. Whatever was changed while it ran is kept.
   * @param {Draft} sent
   */
  ran(sent) {
    const isDone = (/** @type {PickEdit} */ edit) =>
      sent.tops.some((one) => isSameTop(one, edit) && one.md_m === edit.md_m);
    this.restart({
      parameters: this.draft.parameters.filter(
        (edit) => JSON.stringify(edit.was) !== JSON.stringify(edit.value),
      ),
      tops: this.draft.tops.filter((edit) => !isDone(edit)),
    });
  }

  /** Takes up what another tab has done. */
  sync() {
    const draft = this.stored();
    if (JSON.stringify(draft) !== JSON.stringify(this.draft)) this.restart(draft);
  }

  /**
   * @param {Draft} draft
   * @param {object} [gesture]
   */
  step(draft, gesture) {
    if (!gesture || gesture !== this.gesture) this.past.push(this.draft);
    this.future = [];
    this.gesture = gesture;
    this.become(draft);
  }

  /**
   * @param {Draft[]} from
   * @param {Draft[]} to
   */
  move(from, to) {
    const draft = from.pop();
    if (!draft) return;
    to.push(this.draft);
    this.gesture = undefined;
    this.become(draft);
  }

  /** @param {Draft} draft */
  restart(draft) {
    this.past = [];
    this.future = [];
    this.become(draft);
  }

  /** @param {Draft} draft */
  become(draft) {
    this.draft = draft;
    if (this.count) localStorage.setItem(this.key, JSON.stringify(draft));
    else localStorage.removeItem(this.key);
    this.dispatchEvent(new Event("change"));
  }

  /** @returns {Draft} */
  stored() {
    return JSON.parse(localStorage.getItem(this.key) ?? "null") ?? NONE;
  }
}

/**
 * @param {Place & {key: string}} a
 * @param {Place & {key: string}} b
 */
export function isSameParameter(a, b) {
  return a.key === b.key && a.well === b.well && a.zone === b.zone && a.facies === b.facies;
}

/**
 * @param {PickEdit} a
 * @param {PickEdit} b
 */
function isSameTop(a, b) {
  return a.well === b.well && a.top === b.top && (!a.is_repeated || a.was_md_m === b.was_md_m);
}
