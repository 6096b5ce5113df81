// Requests to the hub.

/** The hub said no, or could not be asked. One that nobody catches is shown as a toast. */
export class Refusal extends Error {}

async function request(path, options) {
  let response, body;
  try {
    response = await fetch(path, options);
    body = await response.json();
  } catch {
    throw new Refusal("The server cannot be reached.");
  }
  if (!response.ok) throw new Refusal(body.error);
  return body;
}

export function get(path, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  return request(query.size ? `${path}?${query}` : path);
}

/** Send a file as the whole body. */
export function upload(path, file, parameters = {}) {
  const query = Object.entries({ name: file.name, ...parameters }).filter(([, value]) => value);
  return request(`${path}?${new URLSearchParams(query)}`, { method: "POST", body: file });
}

export function post(path, body = {}, signal = null) {
  const headers = { "Content-Type": "application/json" };
  return request(path, { method: "POST", headers, body: JSON.stringify(body), signal });
}
