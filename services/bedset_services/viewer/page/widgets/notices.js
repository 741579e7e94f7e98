/** Messages that stay in view until they are dismissed or no longer hold. */

import { box, button, span } from "./elements.js";

export const notices = box("notices");

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * It replaces any other of its topic.
 * @param {string} topic
 * @param {string} message
 * @param {Record<string, () => void>} [actions]
 */
export function tell(topic, message, actions = {}) {
  const choices = Object.entries(actions).map(([text, act]) =>
    button(text, () => {
      withdraw(topic);
      act();
    }),
  );
  const close = button("×", () => withdraw(topic), { ariaLabel: "Dismiss", className: "bare" });
  const notice = box("notice", span("", message), ...choices, close);
  notice.role = "alert";
  withdraw(topic);
  shown.set(topic, notice);
  notices.append(notice);
}

/** @param {string} topic */
export function withdraw(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}
