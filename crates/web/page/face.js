// A mouth that follows the singing.

/** @import { MouthShape } from "../module/index.js" */
import { byId } from "./elements.js";

/** @type {Record<MouthShape, [halfWidth: number, halfHeight: number]>} */
// prettier-ignore
const OPENINGS = {
  sil: [13, 1.5], PP: [10, 1], FF: [14, 2.5], TH: [14, 4], DD: [14, 5],
  kk: [14, 7], CH: [10, 6], SS: [17, 3], nn: [13, 4], RR: [9, 6],
  aa: [15, 17], E: [18, 10], ih: [19, 6], oh: [11, 14], ou: [7, 8],
};

/** @param {MouthShape} shape */
export function showMouth(shape) {
  const mouth = byId("mouth");
  if (mouth.dataset.shape === shape) return;
  mouth.dataset.shape = shape;
  mouth.setAttribute("rx", String(OPENINGS[shape][0]));
  mouth.setAttribute("ry", String(OPENINGS[shape][1]));
}
