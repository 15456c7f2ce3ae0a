// Where the server is. A proxy may put it under a sub-path, so no address in the pages starts at the root.

/** Both pages lie in the server's root, so that is the folder of the page's own address. */
export const serverUrl = (path: string): string => new URL(`.${path}`, location.href).href;

/** The server names its links from the origin, and knows of no sub-path. One to another origin passes by the proxy. */
export const underBase = (link: string): string =>
  link.startsWith(`${location.origin}/`) ? serverUrl(link.slice(location.origin.length)) : link;
