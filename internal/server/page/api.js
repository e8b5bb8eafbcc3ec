// Requests to the server. A refusal becomes an Error with the server's own words.

import { toQuery } from './scene.js';

/** @import {Catalog, Scene} from './scene.js' */

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 * @param {() => void} [onBusy] Called when the server's queue is full. The request is then made again.
 * @returns {Promise<Response>}
 */
async function request(url, signal, onBusy) {
  for (;;) {
    const response = await fetch(url, { signal }).catch(() => {
      signal?.throwIfAborted();
      throw new Error('The server cannot be reached.');
    });
    if (response.ok) return response;
    const reason = (await response.text()).trim();
    if (response.status !== 429) throw new Error(reason || `The server answered ${response.status}.`);
    onBusy?.();
    await new Promise((resolve) => setTimeout(resolve, 1000 * (Number(response.headers.get('Retry-After')) || 1)));
  }
}

/** @returns {Promise<Catalog>} */
export const fetchCatalog = async () => (await request('scenes')).json();

/** Has the server check settings and fill in the rest. @param {string} query @param {AbortSignal} signal @returns {Promise<Scene>} */
export const fetchScene = async (query, signal) => (await request(`scene.json?${query}`, signal)).json();

/** @param {Scene} settings @param {AbortSignal} [signal] @param {() => void} [onBusy] */
export const fetchPicture = async (settings, signal, onBusy) => (await request(`render.png?${toQuery(settings)}`, signal, onBusy)).blob();

/** Shows a picture in an element, and frees the one that it showed. @param {HTMLImageElement} image @param {Blob} picture */
export function display(image, picture) {
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(picture);
}
