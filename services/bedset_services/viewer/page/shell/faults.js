/** What the user is told when a call fails. */

import { CallError, LOST } from "../calls/bridge.js";
import { keepOwnToken, token } from "../calls/token.js";
import { loadConventions } from "../study/conventions.js";
import { box, button, element } from "../widgets/elements.js";
import { tell, withdraw } from "../widgets/notices.js";

const RETRY_MS = 1500;
let retrying = 0;

/**
 * Tells of an error beside the view. After a lost connection, `resume` is called once it is back.
 * @param {unknown} error
 * @param {() => void} resume
 */
export function report(error, resume) {
  if (!(error instanceof CallError)) console.error(error);
  if (error instanceof CallError && error.status === LOST) {
    tell("lost", "The connection to the server is lost. Your edits are kept in this browser.");
    awaitServer(resume);
  } else if (error instanceof CallError && error.status === "UNAUTHENTICATED") {
    resume();
  } else {
    tell("fault", messageOf(error), { "Try again": resume });
  }
}

/**
 * What stands in for a view that could not be built.
 * @param {unknown} error
 * @param {() => void} retry
 */
export function faultView(error, retry) {
  const fault = error instanceof CallError ? error : null;
  if (!fault || fault.status === LOST) report(error, retry);
  if (fault?.status === "UNAUTHENTICATED" && fault.parameter !== "link")
    return signIn(fault, retry);
  const message = element("p", { role: "alert" }, messageOf(error));
  return box("empty", message, button("Try again", retry));
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {() => void} resume */
function awaitServer(resume) {
  const back = () => {
    withdraw("lost");
    resume();
  };
  clearTimeout(retrying);
  retrying = setTimeout(() => loadConventions().then(back, () => awaitServer(resume)), RETRY_MS);
}

/**
 * @param {CallError} fault
 * @param {() => void} retry
 */
function signIn(fault, retry) {
  const input = element("input", { type: "password", ariaLabel: "Token", size: 44 });
  Object.assign(input, { required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  const form = element("form", {}, input, " ", element("button", {}, "Sign in"));
  form.onsubmit = (event) => {
    event.preventDefault();
    keepOwnToken(input.value.trim());
    retry();
  };
  const refused = token() && element("p", { role: "alert" }, fault.message);
  const asked = "Give your token for this deployment. It is kept until this tab is closed.";
  return box("empty", refused, element("p", {}, asked), form);
}
