// Moving about the Mandelbulb. It has the same functions as plane.js.

/** @import {Offset, Scene} from './scene.js' */
/** @typedef {number[]} Vec */

export const viewKeys = ['camera', 'target', 'fov'];

/** Radians of orbit for a drag across the whole stage. */
const turnPerWidth = 4;
/** The camera stops this many radians short of a pole, where up has no meaning. */
const poleGap = 0.02;
/** Distances from the origin and from the target. A bulb of power 3 or more lies within the first. */
const [safeRadius, farthest] = [1.5, 100];
/** Degrees. */
const usualField = 45;

/** @param {string} text @returns {Vec} */
const parse = (text) => text.split(',').map(Number);
/** @param {Vec} v */
const format = (v) => v.map((part) => Number(part.toFixed(9))).join(',');
/** a + factor·b @param {Vec} a @param {Vec} b @param {number} factor */
const plus = (a, b, factor) => a.map((part, i) => part + factor * b[i]);
/** @param {Vec} a @param {Vec} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @param {Vec} a @param {Vec} b */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @param {Vec} v */
const unit = (v) => v.map((part) => part / Math.hypot(...v));
/** @param {number} value @param {number} least @param {number} most */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** The camera's frame: back points from the target to the camera. @param {Scene} scene */
function frame(scene) {
  const target = parse(scene.target);
  const arm = plus(parse(scene.camera), target, -1);
  const [back, pole] = [unit(arm), unit(parse(scene.up))];
  const across = [pole, [0, 1, 0], [0, 0, 1]].map((up) => cross(up, back)).find((v) => Math.hypot(...v) > 1e-9);
  return { target, back, pole, right: unit(across ?? [1, 0, 0]), distance: Math.hypot(...arm) };
}

/** Turns the camera about its target, so that the near side follows the pointer. @param {Scene} scene @param {Offset} by @returns {Scene} */
function orbit(scene, by) {
  if (by.x === 0 && by.y === 0) return scene;
  const { target, back, pole, right, distance } = frame(scene);
  const rate = turnPerWidth * Math.min(1, Number(scene.fov) / usualField);
  const tilt = clamp(Math.acos(clamp(dot(back, pole), -1, 1)) - by.y * rate, poleGap, Math.PI - poleGap);
  const level = plus(cross(right, pole).map((part) => part * Math.cos(by.x * rate)), right, -Math.sin(by.x * rate));
  const direction = plus(level.map((part) => part * Math.sin(tilt)), pole, Math.cos(tilt));
  return { ...scene, camera: format(plus(target, direction, distance)) };
}

/** The page cannot know where the surface is, so near the bulb it narrows the lens rather than come closer. @param {Scene} scene @param {number} factor @returns {Scene} */
function approach(scene, factor) {
  const { target, back, distance } = frame(scene);
  const camera = plus(target, back, Math.min(distance / factor, farthest));
  const fov = toDegrees(halfField(scene) / factor);
  if (factor > 1 && Math.min(Math.hypot(...camera), Math.hypot(...parse(scene.camera))) < safeRadius) return { ...scene, fov };
  if (factor < 1 && Number(scene.fov) < usualField) return { ...scene, fov: String(Math.min(Number(fov), usualField)) };
  return factor === 1 ? scene : { ...scene, camera: format(camera) };
}

/** @param {Scene} scene @param {Offset} from @param {Offset} to @param {number} factor */
export const drag = (scene, from, to, factor) => approach(orbit(scene, { x: to.x - from.x, y: to.y - from.y }), factor);

/** The tangent of half the field of view. @param {Scene} scene */
const halfField = (scene) => Math.tan((Number(scene.fov) * Math.PI) / 360);
/** @param {number} tangent */
const toDegrees = (tangent) => String(Number(clamp((Math.atan(tangent) * 360) / Math.PI, 0.01, 170).toPrecision(6)));

/** On an upright stage the field of view spans the width, lest the bulb be cut off. @param {Scene} scene @param {number} shape Height over width. */
export const fieldOfView = (scene, shape) => (shape > 1 ? toDegrees(halfField(scene) * shape) : scene.fov);

/**
 * Turns to an offset, then magnifies.
 * @param {Scene} scene @param {Offset} to @param {number} factor @param {number} shape @returns {Scene}
 */
export function move(scene, to, factor, shape) {
  const { target, back, right, distance } = frame(scene);
  const width = (2 * halfField(scene) * distance) / Math.min(shape, 1);
  const aim = plus(plus(target, right, to.x * width), cross(back, right), -to.y * width);
  return approach({ ...scene, target: format(aim) }, factor);
}

/** Where the old target is now. @param {Scene} old @param {Scene} scene @param {number} shape @returns {Offset & {scale: number}} */
export function place(old, scene, shape) {
  const [before, now] = [frame(old), frame(scene)];
  const height = 2 * halfField(scene) * now.distance;
  const shift = plus(before.target, now.target, -1).map((part) => (part * Math.min(shape, 1)) / height);
  return { x: dot(shift, now.right), y: -dot(shift, cross(now.back, now.right)), scale: (2 * halfField(old) * before.distance) / height };
}

/** @param {Scene} scene */
export const describe = (scene) => `Distance ${Number(frame(scene).distance.toPrecision(3))}, lens ${Number(Number(scene.fov).toPrecision(3))}°`;
