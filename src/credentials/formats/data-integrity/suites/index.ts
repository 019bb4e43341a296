import type { ProofSuite } from '../suite.ts';
import { ed25519Signature2020, eddsaJcs2022, eddsaRdfc2022 } from './eddsa.ts';
import { jcsEd25519Signature2020 } from './jcs-2020/index.ts';

export const PROOF_SUITES: readonly ProofSuite[] = [
  eddsaRdfc2022,
  eddsaJcs2022,
  ed25519Signature2020,
  jcsEd25519Signature2020,
];
