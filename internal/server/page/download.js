import { fetchPicture } from './api.js';
import { element } from './dom.js';
import { clearError, showError } from './notices.js';
import { essentials } from './scene.js';

/** @import {Catalog, Scene} from './scene.js' */

/** Fetches the picture before saving it, so that a refusal is shown and not saved. @param {Scene} scene @param {Catalog} catalog */
export async function download(scene, catalog) {
  const button = element('download', HTMLButtonElement);
  if (button.getAttribute('aria-busy') === 'true') return;
  const label = button.textContent;
  button.setAttribute('aria-busy', 'true');
  button.textContent = `Rendering ${scene.size}…`;
  clearError();
  try {
    const href = URL.createObjectURL(await fetchPicture(essentials(scene, catalog)));
    Object.assign(document.createElement('a'), { href, download: `${scene.fractal}-${scene.size}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (cause) {
    showError(cause);
  }
  button.removeAttribute('aria-busy');
  button.textContent = label;
}
