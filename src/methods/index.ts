import type { DidMethod } from '../did/method.ts';
import { MethodRegistry } from '../did/registry.ts';
import type { Environment } from './environment.ts';
import { RebasedMethod } from './iota/rebased/rebased-method.ts';
import { unconfiguredIota } from './iota/unconfigured.ts';
import { didJwk } from './jwk/did-jwk.ts';
import { didKey } from './key/did-key.ts';
import type { Network } from './networks.ts';

export function createMethods(
  networks: readonly Network[],
  environment: Environment,
): MethodRegistry {
  const onLedgers = networks.flatMap((network): DidMethod[] =>
    network.ledger === 'rebased' ? [new RebasedMethod(network, environment)] : [],
  );
  return new MethodRegistry([...onLedgers, didKey, didJwk, unconfiguredIota]);
}
