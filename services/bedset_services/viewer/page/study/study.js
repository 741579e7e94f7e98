/** A study as it is saved, and all that is read of its latest run, which never changes. */

import { ask, call, stream } from "../calls/bridge.js";
import { joined, Table } from "../calls/tables.js";
import { Grid } from "./grid.js";
import { Well } from "./well.js";

const MOST_KEPT = 120;

/** @typedef {{label: string, x: number, y: number, parts: string[]}} Wellhead */

export class Study {
  /** @param {string} name Empty for the study whose file the server was given. */
  static async open(name) {
    return new Study((await ask("study/open", { study: name }))[0]);
  }

  /** @param {any} about */
  constructor(about) {
    /** @type {string} */
    this.name = about.name;
    /** @type {string} */
    this.file = about.file;
    /** @type {string} */
    this.description = about.description;
    /** @type {boolean} */
    this.mayWrite = about.may_write;
    /** @type {string} */
    this.run = about.run;
    /** @type {boolean} */
    this.isAheadOfRun = about.is_ahead_of_run;
    /** @type {import("./settings.js").Settings | null} */
    this.petrophysics = about.petrophysics;
    /** @type {string} */
    this.model = about.model;
    /** @type {{rw: number, m: number, rw_temperature_c: number} | null} */
    this.waterLine = about.water_line;
    this.field = this.name.split("/")[1] ?? "";
    /** @type {Map<string, Promise<any>>} */
    this.kept = new Map();
    /** @type {Promise<string> | undefined} */
    this.cause = undefined;
  }

  /** @param {string[]} wells */
  selection(wells) {
    return { field: this.field, wells, revisions: [this.run] };
  }

  /**
   * What has outdated the run, if anything had when the study was opened.
   * @returns {Promise<string>}
   */
  staleness() {
    this.cause ??= call("CatalogService/GetResource", { name: this.run }).then((run) => run.cause);
    return this.cause;
  }

  /**
   * A file that a run wrote.
   * @param {string} path
   */
  async output(path, run = this.run) {
    const pieces = await stream("StudyService/ExportStudy", { name: run, paths: [path] });
    return joined(pieces.map((piece) => piece.data));
  }

  /**
   * What results.json holds.
   * @returns {Promise<any>}
   */
  results(run = this.run) {
    return this.once(`results ${run}`, async () =>
      JSON.parse(new TextDecoder().decode(await this.output("results.json", run))),
    );
  }

  /** @returns {Promise<Wellhead[]>} */
  wellheads() {
    return this.once("wellheads", async () => {
      const results = await this.results();
      /** @type {Map<string, any>} */
      const logged = new Map(
        results.petrophysics?.wells.map((/** @type {any} */ w) => [w.well, w]),
      );
      return results.data.wells.map((/** @type {any} */ well) => ({
        label: well.well,
        x: well.x_m ?? logged.get(well.well)?.x_m ?? NaN,
        y: well.y_m ?? logged.get(well.well)?.y_m ?? NaN,
        parts: well.parts,
      }));
    });
  }

  /**
   * The references of what the run read or wrote under a name, such as "maps/".
   * @param {string} prefix
   * @returns {Promise<string[]>}
   */
  async references(prefix) {
    const start = `fields/${this.field}/${prefix}`;
    const { lineage } = await this.resource(this.run);
    return lineage.inputs.filter((/** @type {string} */ one) => one.startsWith(start)).sort();
  }

  /**
   * @param {string} name
   * @returns {Promise<any>}
   */
  resource(name) {
    const request = { name, skip_freshness: true };
    return this.once(`resource ${name}`, () => call("CatalogService/GetResource", request));
  }

  /**
   * @param {string} name
   * @returns {Promise<Table>}
   */
  table(name) {
    return this.once(`table ${name}`, async () => {
      return new Table(await stream("CatalogService/ReadTable", { name }));
    });
  }

  /**
   * The rows of one of the run's tables, such as "totals"; none if it wrote no such table.
   * @param {string} id
   */
  async rows(id) {
    const [name] = await this.references(`tables/${id}@`);
    return name ? (await this.table(name)).rows() : [];
  }

  /**
   * @param {string} name
   * @returns {Promise<Grid>}
   */
  grid(name) {
    return this.once(`grid ${name}`, async () => {
      return new Grid(new Table(await stream("CatalogService/ReadGrid", { name })));
    });
  }

  /**
   * A well with all its curves, which is too large to keep.
   * @param {string} label
   * @param {string[]} [curves]
   */
  async readWell(label, curves = []) {
    const request = { selection: this.selection([label]), curves, with_path: true };
    return new Well(await stream("CatalogService/ReadWells", request));
  }

  /**
   * A well with a few curves.
   * @param {string} label
   * @param {string[]} curves
   * @returns {Promise<Well>}
   */
  well(label, curves) {
    return this.once(`well ${curves} ${label}`, () => this.readWell(label, curves));
  }

  /**
   * @template T
   * @param {string} key
   * @param {() => Promise<T>} read
   * @returns {Promise<T>}
   */
  once(key, read) {
    const found = this.kept.get(key) ?? read();
    this.kept.delete(key);
    this.kept.set(key, found);
    if (this.kept.size > MOST_KEPT) this.kept.delete([...this.kept.keys()][0]);
    found.catch(() => this.kept.delete(key));
    return found;
  }
}

/**
 * The id in a reference: "top" in "fields/troll/maps/top@3".
 * @param {string} reference
 */
export function idOf(reference) {
  return reference.slice(reference.lastIndexOf("/") + 1).split("@")[0];
}
