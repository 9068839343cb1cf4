// What the module's nodes extend.

/** Node.js has no GainNode, and must still be able to import the module to render. */
export const OutputNode =
  globalThis.GainNode ??
  class {
    constructor() {
      throw new Error("there is no Web Audio here; voice.render() works without it");
    }
  };
