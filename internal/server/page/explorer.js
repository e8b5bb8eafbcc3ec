import { fetchScene } from './api.js';
import { element, titleOf } from './dom.js';
import { Form } from './form.js';
import { geometryOf } from './geometry.js';
import { clearError, showError } from './notices.js';
import { Preview } from './preview.js';
import { essentials, hashToQuery, same, switchFractal, toHash, toQuery } from './scene.js';
import { Stage } from './stage.js';

/** @import {Catalog, Offset, Scene} from './scene.js' */

/** Owns the current scene, and keeps the address, the stage, the form and the preview in step with it. */
export class Explorer {
  #catalog;
  #form;
  #lookup = new AbortController();
  /** @type {Offset | null} */
  #pointer = null;
  /** Settles when the last edit of the form has been checked. */
  edited = Promise.resolve();
  /** Settles when the stage has no more to draw. */
  drawn = Promise.resolve();

  /** @param {HTMLElement} stage @param {Catalog} catalog */
  constructor(stage, catalog) {
    this.#catalog = catalog;
    this.#form = new Form(catalog, (edits) => (this.edited = this.#edit(edits)));
    this.stage = new Stage(stage, catalog);
    this.preview = new Preview(catalog);
    this.scene = catalog.defaults.mandelbrot;
    this.#form.show(this.scene);
  }

  /** Shows what the address says. A bad address stays, to be corrected. */
  async openAddress() {
    try {
      this.#settle(await this.#check(hashToQuery(location.hash)));
      history.replaceState(null, '', toHash(this.scene, this.#catalog));
    } catch (cause) {
      showError(cause);
    }
  }

  /** Goes to a scene, as a new step of the browser's history. @param {Scene} scene @param {Scene} [edits] */
  go(scene, edits) {
    this.#settle(scene, edits);
    const hash = toHash(scene, this.#catalog);
    if (hash !== location.hash) history.pushState(null, '', hash);
  }

  /** Shows a step of a gesture, which the history leaves out. @param {Scene} scene */
  follow(scene) {
    this.#adopt(scene);
    this.stage.follow(scene);
  }

  /** @param {Offset | null} pointer */
  hover(pointer) {
    this.#pointer = pointer;
    this.preview.show(this.scene, pointer);
  }

  /** @param {Scene} scene @param {Scene} [edits] */
  #settle(scene, edits) {
    this.#adopt(scene, edits);
    this.drawn = this.stage.show(scene);
    this.preview.show(scene, this.#pointer);
    element('scene-file', HTMLAnchorElement).href = `scene.toml?${toQuery(essentials(scene, this.#catalog))}`;
    document.title = `${titleOf(scene.fractal)}, ${geometryOf(scene).describe(scene).toLowerCase()} · mandelscope`;
  }

  /** @param {Scene} scene @param {Scene} [edits] */
  #adopt(scene, edits) {
    this.#lookup.abort();
    this.scene = scene;
    clearError();
    this.#form.show(scene, edits);
    Object.assign(element('readout', HTMLElement), { hidden: false, textContent: geometryOf(scene).describe(scene) });
  }

  /** @param {string} query */
  #check(query) {
    this.#lookup.abort();
    this.#lookup = new AbortController();
    return fetchScene(query, this.#lookup.signal);
  }

  /** @param {Scene} edits */
  async #edit(edits) {
    const start = edits.fractal ? switchFractal(edits.fractal, this.scene, this.#catalog) : this.scene;
    const settings = { ...essentials(start, this.#catalog), ...edits };
    if ('zoom' in edits) delete settings.span;
    try {
      const scene = await this.#check(toQuery(settings));
      // Enter both changes a field and submits the form.
      if (same(scene, this.scene)) this.#adopt(scene, edits);
      else this.go(scene, edits);
    } catch (cause) {
      showError(cause);
      if (cause instanceof Error) this.#form.blame(cause.message);
    }
  }
}
