// The page's half of the demo. The server's half is in ../api.ts.

import { post } from './post.js';

const CARD_QUERY = {
  credentials: [
    {
      id: 'card',
      format: 'jwt_vc_json',
      meta: { type_values: [['LibraryCardCredential']] },
      claims: [{ path: ['credentialSubject', 'cardNumber'] }],
    },
  ],
};

async function signIn() {
  const { nonce } = await post('/api/challenge');
  const { token } = await window.identity.authenticate({ nonce });
  const { did } = await post('/api/sign-in', { token });
  showSession(did);
  return `Signed in as ${did}`;
}

async function getCard() {
  const { credential } = await post('/api/card');
  await window.identity.storeCredential({ credential });
  return 'Your card is in your wallet.';
}

async function showCard() {
  const { nonce } = await post('/api/challenge');
  const { vp_token } = await window.identity.requestPresentation({
    query: CARD_QUERY,
    nonce,
    purpose: 'To let you into the reading room.',
  });
  const { card } = await post('/api/reading-room', { token: vp_token.card[0] });
  return `Welcome in. Card ${card.cardNumber} is valid.`;
}

async function signOut() {
  await post('/api/sign-out');
  location.reload();
}

function showSession(did) {
  document.getElementById('get-card').disabled = !did;
  document.getElementById('sign-out').hidden = !did;
}

function report(id, state, text) {
  const output = document.querySelector(`output[for="${id}"]`);
  output.className = state;
  output.textContent = text;
}

function onClick(id, step) {
  document.getElementById(id).addEventListener('click', async () => {
    report(id, 'waiting', 'Waiting for your wallet…');
    try {
      report(id, 'done', await step());
    } catch (error) {
      report(id, 'failed', error.code === 'declined' ? 'You declined.' : error.message);
    }
  });
}

if (window.identity) {
  onClick('sign-in', signIn);
  onClick('get-card', getCard);
  onClick('show-card', showCard);
  document.getElementById('sign-out').addEventListener('click', signOut);

  const { did } = await post('/api/session');
  showSession(did);
  if (did) {
    report('sign-in', 'done', `Signed in as ${did}`);
  }

  // When the person switches identity or disconnects in their wallet, their session here ends.
  window.identity.on('identityChanged', (identity) => {
    const isSignedIn = !document.getElementById('sign-out').hidden;
    const isSigningIn = document.querySelector('output[for="sign-in"].waiting');
    if (!identity || (isSignedIn && !isSigningIn)) signOut();
  });
} else {
  document.getElementById('no-wallet').hidden = false;
  for (const button of document.querySelectorAll('.steps button')) button.disabled = true;
}
