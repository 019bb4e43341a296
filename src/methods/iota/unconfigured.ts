import { TesseraError } from '../../base/errors.ts';
import { type Did, methodNameOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { matchTangleDid } from './chrysalis/tangle-did.ts';
import { MAINNET, parseIotaDid } from './iota-did.ts';

async function refuse(did: Did): Promise<never> {
  const onTangle = matchTangleDid(did);
  if (onTangle) {
    throw new TesseraError(
      'network-not-configured',
      `No node is configured for the Tangle "${onTangle.network}". The public Tangle is retired, ` +
        'so this DID needs a private node or an archive.',
      { did, network: onTangle.network },
    );
  }

  const { network } = parseIotaDid(did);
  const name = network === MAINNET ? 'IOTA mainnet' : `the IOTA network "${network}"`;
  throw new TesseraError('network-not-configured', `No node is configured for ${name}.`, {
    did,
    network,
  });
}

/** Answers for each did:iota that no configured network claims. */
export const unconfiguredIota: DidMethod = {
  id: 'iota',
  name: 'iota',
  profile: {},
  handles: (did) => methodNameOf(did) === 'iota',
  resolve: refuse,
  history: refuse,
};
