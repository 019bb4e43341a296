import { test } from 'vitest';
import { fuzz, TIMEOUT } from './harness.ts';
import { CREDENTIAL_TARGETS } from './targets/credentials.ts';
import { DID_TARGETS } from './targets/dids.ts';
import { LOCAL_TARGETS } from './targets/local.ts';
import { SITE_TARGETS } from './targets/sites.ts';
import { STATUS_TARGETS } from './targets/status.ts';
import { TANGLE_TARGETS } from './targets/tangle.ts';

const TARGETS = [
  DID_TARGETS,
  TANGLE_TARGETS,
  CREDENTIAL_TARGETS,
  STATUS_TARGETS,
  LOCAL_TARGETS,
  SITE_TARGETS,
].flat();

for (const target of TARGETS) {
  test(`any ${target.name} gives a value or a typed error`, () => fuzz(target), TIMEOUT);
}
