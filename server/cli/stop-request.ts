// When a command that runs until it is stopped should stop.

const PARENT_CHECK_MS = 200;

/** Whether npm or npx runs this program as a script's only command, and so waits for it. */
const npmWaits = (script = process.env.npm_lifecycle_script ?? ''): boolean =>
  /\b(mirrorfield|cli\/main\.js)\b/.test(script) && !/[&;]/.test(script);

/**
 * Resolves at the first SIGINT or SIGTERM, and ignores later ones: under bash, npm forwards a Ctrl-C that this process
 * has had already. Under dash, npm's signal ends only the shell between us, so the loss of that `parent` counts too.
 */
export const stopRequest = (parent: number): Promise<void> =>
  new Promise((resolve) => {
    const stop = (): void => resolve();
    process.on('SIGINT', stop).on('SIGTERM', stop);
    if (npmWaits()) setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MS).unref();
  });
