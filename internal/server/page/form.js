import { element, titleOf } from './dom.js';
import { zoom } from './plane.js';
import { isBulb } from './scene.js';

/** @import {Catalog, Scene} from './scene.js' */

/** The form, whose fields are named for scene keys. */
export class Form {
  #form = element('form', HTMLFormElement);
  /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */
  #fields = this.#form.querySelectorAll('[name]');
  /** What each field was last given, to tell what the user has typed since. @type {Record<string, string>} */
  #shown = {};
  #catalog;

  /** @param {Catalog} catalog @param {(edits: Scene) => void} onEdit */
  constructor(catalog, onEdit) {
    this.#catalog = catalog;
    /** @param {Event} event */
    const apply = (event) => {
      event.preventDefault();
      const edited = [...this.#fields].filter((field) => field.value !== this.#shown[field.name]);
      const undone = this.#form.querySelector('[aria-invalid]') !== null;
      if (edited.length > 0 || undone) onEdit(Object.fromEntries(edited.map((field) => [field.name, field.value.trim()])));
    };
    this.#form.addEventListener('change', apply);
    this.#form.addEventListener('submit', apply);
  }

  /** @param {Scene} scene @param {Scene} [applied] The edits that led to the scene. What was typed since then stays. */
  show(scene, applied) {
    /** @type {Scene} */
    const values = { ...scene, zoom: zoom(scene, 6) };
    for (const field of this.#fields) {
      const typedSince = applied && field.value !== this.#shown[field.name] && field.value.trim() !== applied[field.name];
      if (field instanceof HTMLSelectElement) offer(field, this.#choices(field.name, scene), values[field.name]);
      if (!typedSince && field.value !== values[field.name]) field.value = values[field.name];
      field.removeAttribute('aria-invalid');
    }
    this.#shown = values;
    for (const label of this.#form.querySelectorAll('label')) {
      label.hidden = label.dataset.fractals?.split(' ').includes(scene.fractal) === false;
    }
    const colors = this.#catalog.palettes.find(({ name }) => name === scene.palette)?.colors ?? scene.palette;
    element('swatch', HTMLElement).style.background = `linear-gradient(to right, ${colors})`;
  }

  /** Marks the field that a message of the server starts with. @param {string} message */
  blame(message) {
    for (const field of this.#fields) {
      if (message.startsWith(`${field.name}:`)) field.setAttribute('aria-invalid', 'true');
    }
  }

  /** @param {string} key @param {Scene} scene */
  #choices(key, scene) {
    if (key === 'palette') return this.#catalog.palettes.map(({ name }) => name);
    const choices = this.#catalog.keys.find(({ name }) => name === key)?.choices ?? [];
    return choices.filter((choice) => choice !== 'steps' || isBulb(scene));
  }
}

/** @param {HTMLSelectElement} select @param {string[]} choices @param {string} current It may be a list of colours, which has no name. */
function offer(select, choices, current) {
  const options = choices.map((choice) => new Option(titleOf(choice), choice));
  if (!choices.includes(current)) options.push(new Option('Custom', current));
  const unchanged = options.length === select.length && options.every((option, i) => option.value === select.options[i].value);
  if (!unchanged) select.replaceChildren(...options);
}
