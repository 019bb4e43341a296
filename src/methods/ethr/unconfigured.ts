import { TesseraError } from '../../base/errors.ts';
import { type Did, methodNameOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { parseEthrDid } from './ethr-did.ts';

async function refuse(did: Did): Promise<never> {
  const { network } = parseEthrDid(did);
  const name = network === 'mainnet' ? 'Ethereum mainnet' : `the Ethereum network "${network}"`;
  throw new TesseraError('network-not-configured', `No node is configured for ${name}.`, {
    did,
    network,
  });
}

/** Answers for each did:ethr that no configured network claims. */
export const unconfiguredEthr: DidMethod = {
  id: 'ethr',
  name: 'ethr',
  profile: {},
  handles: (did) => methodNameOf(did) === 'ethr',
  resolve: refuse,
  history: refuse,
};
