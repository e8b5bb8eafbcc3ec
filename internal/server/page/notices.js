// The busy sign and the error message.

import { element } from './dom.js';

const status = element('status', HTMLElement);
const error = element('error', HTMLElement);

/** @param {string} text Empty to hide the sign. */
export function showStatus(text) {
  status.hidden = text === '';
  if (status.textContent !== text) status.textContent = text;
}

/** A cancelled request is no error. @param {unknown} cause */
export function showError(cause) {
  if (cause instanceof DOMException && cause.name === 'AbortError') return;
  element('error-text', HTMLElement).textContent = cause instanceof Error ? cause.message : String(cause);
  error.hidden = false;
}

export function clearError() {
  error.hidden = true;
}
