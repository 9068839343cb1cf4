// Calls into a singer's worklet, which answers in order.

/** @import { Call } from "./worklet.js" */

const CONTEXT_CLOSED = "the singer's audio context is closed";

export class WorkletPort {
  #node;
  /** @type {{resolve: (reply: any) => void, reject: (error: Error) => void}[]} */
  #waiting = [];
  /** @type {string | undefined} Why no more calls can be made. */
  #ending;
  #listening = new AbortController();

  /** @param {AudioWorkletNode} node */
  constructor(node) {
    this.#node = node;
    node.onprocessorerror = () => this.#fail("the singer's worklet failed");
    node.port.onmessage = ({ data: { isDone, reply, fault } }) => {
      if (fault) return this.#fail(`the singer ran out of memory, or met a bug: ${fault}`);
      const [caller, text] = [this.#waiting.shift(), new TextDecoder().decode(reply)];
      if (isDone) caller?.resolve(text ? JSON.parse(text) : undefined);
      else caller?.reject(new Error(text));
    };
    const onChange = () => node.context.state === "closed" && this.#fail(CONTEXT_CLOSED);
    node.context.addEventListener("statechange", onChange, { signal: this.#listening.signal });
  }

  /**
   * @param {string} name
   * @param {number[]} numbers
   * @param {Uint8Array<ArrayBuffer>[]} inputs These are given away.
   * @returns {Promise<any>}
   */
  call(name, numbers = [], inputs = []) {
    return new Promise((resolve, reject) => {
      if (this.#node.context.state === "closed") this.#fail(CONTEXT_CLOSED);
      if (this.#ending) throw new Error(this.#ending);
      const transfer = inputs.map((bytes) => bytes.buffer);
      this.#node.port.postMessage(/** @satisfies {Call} */ ({ name, numbers, inputs }), transfer);
      this.#waiting.push({ resolve, reject });
    });
  }

  /** Takes no more calls. Those that have been made are still answered. */
  close() {
    this.#ending ??= "the singer is closed";
    this.#listening.abort();
    this.#node.port.postMessage({ name: "close" });
  }

  /** @param {string} reason */
  #fail(reason) {
    this.#ending ??= reason;
    this.close();
    for (const { reject } of this.#waiting.splice(0)) reject(new Error(reason));
  }
}
