/**
 * Runs work one at a time. However often it is asked for meanwhile, it then runs once more.
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>}
 */
export function latestOnly(work) {
  /** @type {Promise<void> | null} */
  let running = null;
  let isWanted = false;
  const drain = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      running = null;
    }
  };
  return () => {
    isWanted = true;
    running ??= drain();
    return running;
  };
}
