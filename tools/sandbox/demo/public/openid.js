// The page's half of "Open standards". It needs no window.identity: the wallet talks to the server.

import { post } from './post.js';

const POLL_INTERVAL = 500;

const OUTCOMES = {
  offer: () => 'The wallet has taken the card.',
  request: ({ claims }) => {
    const disclosed = Object.entries(claims).map(([name, value]) => `${name}: ${value}`);
    return `Verified: ${disclosed.join(', ')}`;
  },
};

const code = document.getElementById('code');
const output = document.getElementById('exchange');

/** Counts the clicks, so that a newer one silences the exchange before it. */
let latest = 0;

async function run(kind) {
  const turn = ++latest;
  const isLatest = () => turn === latest;
  try {
    const exchange = await post(`/api/${kind}`);
    if (isLatest()) showCode(kind, exchange);

    let progress = { state: 'waiting' };
    while (isLatest() && progress.state === 'waiting') {
      await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
      progress = await post(`/api/${kind}/progress`);
    }
    if (isLatest()) finish(progress.state, progress.reason ?? OUTCOMES[kind](progress));
  } catch (error) {
    if (isLatest()) finish('failed', error.message);
  }
}

function showCode(kind, { link, qrCode }) {
  const image = Object.assign(new Image(), { src: qrCode, alt: `QR code of the ${kind}` });
  const anchor = document.createElement('a');
  Object.assign(anchor, { href: link, textContent: `Open the ${kind} in a wallet` });
  code.replaceChildren(image, anchor);
  report('waiting', 'Waiting for a wallet…');
  // A wallet that scans the page sees only what is in view.
  image.addEventListener('load', () => code.scrollIntoView({ block: 'nearest' }));
}

/** The code goes, because it serves once. */
function finish(state, text) {
  code.replaceChildren();
  report(state, text);
}

function report(state, text) {
  output.className = state;
  output.textContent = text;
}

for (const kind of Object.keys(OUTCOMES)) {
  document.getElementById(`show-${kind}`).addEventListener('click', () => run(kind));
}
