// Where to go after logging in.

/** The path that `next` names, if that is on this site; or else the front page. */
export function returnPath(next) {
  if (!next || !URL.canParse(next, location.origin)) return "/";
  const { origin, pathname, search, hash } = new URL(next, location.origin);
  // A path that begins with two slashes would be read again as another host.
  return origin === location.origin && /^\/(?!\/)/.test(pathname) ? pathname + search + hash : "/";
}
