import { display, fetchPicture } from './api.js';
import { element, titleOf } from './dom.js';

/** @import {Catalog} from './scene.js' */

/** Lists the built-in scenes. Thumbnails load as they come into view, one at a time, and after the first picture. @param {Catalog} catalog @param {Promise<void>} firstPicture */
export function showGallery(catalog, firstPicture) {
  let loading = firstPicture;
  const gallery = element('gallery', HTMLElement);
  const fractals = Object.keys(catalog.defaults);
  const wholeSetsFirst = [...catalog.scenes].sort((a, b) => Number(fractals.includes(b.name)) - Number(fractals.includes(a.name)));
  for (const { name, title } of wholeSetsFirst) {
    const image = Object.assign(new Image(), { alt: '' });
    const link = Object.assign(document.createElement('a'), { href: `#scene=${name}`, title });
    link.append(image, Object.assign(document.createElement('span'), { textContent: titleOf(name) }));
    gallery.append(link);
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      loading = loading
        .then(async () => display(image, await fetchPicture({ scene: name, size: '256x144', samples: '1', axes: 'false' })))
        // A scene with no thumbnail can still be opened, and then says what is wrong.
        .catch(() => {});
    }, { root: gallery, rootMargin: '300px' });
    observer.observe(link);
  }
}
