import { Wallet } from '../../src/wallet/wallet.ts';

/**
 * Runs `work` in a new worker that dies at the given point. Each store write and each request has
 * two points, one on either side. A worker whose work has fewer points than that survives.
 */
export async function runWorker(options, work, fatalPoint = Infinity) {
  const underWay = [];
  let points = 0;
  let death;

  function refuseIfDead() {
    if (death) throw new Error(`The worker died ${death}.`);
  }

  function pass(point) {
    if (points++ === fatalPoint) death = point;
    refuseIfDead();
  }

  async function step(name, effect) {
    refuseIfDead();
    pass(`before ${name}`);
    const landing = effect();
    underWay.push(landing);
    const result = await landing;
    refuseIfDead();
    pass(`after ${name}`);
    return result;
  }

  function mortal(storeName, reads, writes) {
    const store = options[storeName];
    const read = (name) => async (key) => {
      refuseIfDead();
      return store[name](key);
    };
    const write =
      (name) =>
      (...args) =>
        step(`${storeName}.${name}`, () => store[name](...args));
    return Object.fromEntries([
      ...reads.map((name) => [name, read(name)]),
      ...writes.map((name) => [name, write(name)]),
    ]);
  }

  const wallet = new Wallet({
    ...options,
    store: mortal('store', ['get', 'list'], ['write']),
    secondStore: mortal('secondStore', ['get', 'list'], ['write']),
    sessionStore: mortal('sessionStore', ['get'], ['set', 'remove']),
    fetch: (url, init) => step(requestName(url, init), () => options.fetch(url, init)),
  });
  try {
    await work(wallet);
  } catch (error) {
    if (!death) throw error;
  }
  // A request that left before the death must not land in the middle of the successor's work.
  await Promise.allSettled(underWay);
  return { death };
}

function requestName(url, { method = 'GET', body }) {
  const rpcMethod = typeof body === 'string' && JSON.parse(body).method;
  return `request ${rpcMethod || `${method} ${new URL(url).pathname}`}`;
}
