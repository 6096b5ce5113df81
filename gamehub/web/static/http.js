// Requests to the hub.

/** The hub said no, or could not be asked. One that nobody catches is shown as a toast. */
export class Refusal extends Error {}

const RETRY_AFTER = 2000;

async function request(path, options) {
  let response, body;
  try {
    response = await fetch(path, options);
    body = await response.json();
  } catch {
    throw new Refusal("The server cannot be reached.");
  }
  if (!response.ok) throw Object.assign(new Refusal(body.error), { status: response.status });
  return body;
}

/** While the hub cannot be reached, this waits and asks again, so that no page stays empty. */
export async function get(path, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  for (;;) {
    try {
      return await request(query.size ? `${path}?${query}` : path);
    } catch (refusal) {
      if (refusal.status) throw refusal;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_AFTER));
  }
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
