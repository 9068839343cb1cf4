// A list of which one item is chosen, by a click or by the arrow keys.

import { byId, clamp, html } from "./elements.js";

/** Thousands of rows are slow to lay out, so they are made this many at a time, as they come near. */
const BATCH = 60;

/** @template Item */
export class List {
  /** @type {Item[]} */
  items = [];
  index = -1;
  /** @type {(item: Item) => (Node | string)[]} */
  #describe = () => [];
  /** The index of the first row that is made. */
  #first = 0;

  /**
   * @param {string} id Of an element with the role of a listbox.
   * @param {(item: Item) => void} onChoose
   */
  constructor(id, onChoose) {
    this.element = byId(id);
    this.onChoose = onChoose;
    this.element.onscroll = () => this.#extend();
  }

  /**
   * @param {Item[]} items
   * @param {(item: Item) => (Node | string)[]} describe
   * @param {(item: Item) => boolean} isChosen
   */
  show(items, describe, isChosen) {
    const [first, count] = [this.#first, this.element.childElementCount];
    [this.items, this.#describe] = [items, describe];
    // The same rows as before, so that the list stays where it is.
    this.#fill(first < items.length ? first : 0, count);
    this.#mark(items.findIndex(isChosen));
  }

  /** @param {number} count How many rows down to go. */
  step(count) {
    if (!this.items.length) return;
    this.#mark(clamp(this.index + count, 0, this.items.length - 1));
    this.onChoose(this.items[this.index]);
  }

  /**
   * Says whether the key was one of the list's.
   * @param {KeyboardEvent} event
   */
  press({ key }) {
    const count = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -15,
      PageDown: 15,
      Home: -Infinity,
      End: Infinity,
    }[key];
    if (count) this.step(count);
    return Boolean(count);
  }

  /**
   * @param {number} first
   * @param {number} count
   */
  #rows(first, count) {
    return this.items.slice(first, first + count).map((item, offset) => {
      const place = { "aria-posinset": first + offset + 1, "aria-setsize": this.items.length };
      const row = html("li", { role: "option", ...place }, ...this.#describe(item));
      row.onclick = () => this.step(first + offset - this.index);
      return row;
    });
  }

  /**
   * @param {number} first
   * @param {number} count
   */
  #fill(first, count) {
    this.#first = first;
    this.element.replaceChildren(...this.#rows(first, Math.max(count, 2 * BATCH)));
  }

  #extend() {
    const { element } = this;
    const { scrollTop, scrollHeight, clientHeight } = element;
    if (scrollTop > scrollHeight - 2 * clientHeight) {
      element.append(...this.#rows(this.#first + element.childElementCount, BATCH));
    } else if (scrollTop < clientHeight && this.#first > 0) {
      const count = Math.min(BATCH, this.#first);
      element.prepend(...this.#rows((this.#first -= count), count));
      element.scrollTop = scrollTop + element.scrollHeight - scrollHeight;
    }
  }

  /** @param {number} index */
  #mark(index) {
    const { element } = this;
    const earlier = element.querySelector("[aria-selected]");
    earlier?.removeAttribute("aria-selected");
    earlier?.removeAttribute("id");
    this.index = index;
    if (index < 0) return;
    if (!element.children[index - this.#first]) this.#fill(Math.max(0, index - BATCH), 0);
    const row = element.children[index - this.#first];
    Object.assign(row, { id: `${element.id}-chosen`, ariaSelected: "true" });
    element.setAttribute("aria-activedescendant", row.id);
    // Unlike `scrollIntoView`, this leaves the page where it is.
    const [box, view] = [row, element].map((it) => it.getBoundingClientRect());
    element.scrollTop += clamp(0, box.bottom + box.height - view.bottom, box.top - view.top);
  }
}
