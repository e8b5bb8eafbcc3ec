import * as plane from './plane.js';
import { isBulb } from './scene.js';
import * as space from './space.js';

/** @import {Offset, Scene} from './scene.js' */
/**
 * @typedef {object} Geometry A shape is the stage's height over its width.
 * @property {string[]} viewKeys The keys that gestures change.
 * @property {(scene: Scene, to: Offset, factor: number, shape: number) => Scene} move
 * @property {(scene: Scene, from: Offset, to: Offset, factor: number) => Scene} drag
 * @property {(old: Scene, scene: Scene, shape: number) => Offset & {scale: number}} place
 * @property {(scene: Scene) => string} describe
 */

/** @param {Scene} scene @returns {Geometry} */
export const geometryOf = (scene) => (isBulb(scene) ? space : plane);
