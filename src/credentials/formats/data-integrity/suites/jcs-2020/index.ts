// JcsEd25519Signature2020, the proof type of IOTA Identity 0.5 and 0.6.

export { hasJcsProof } from './normal-form.ts';
export { readJcsCredential, readJcsPresentation } from './read.ts';
export { issueJcs, presentJcs } from './sign.ts';
