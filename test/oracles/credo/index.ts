/** Unmodified Credo on loopback, as an issuer and a verifier that know nothing of Tessera. */
import { EventEmitter } from 'node:events';
import {
  Agent,
  ConsoleLogger,
  DependencyManager,
  InjectionSymbols,
  Kms,
  LogLevel,
  StorageVersionRecord,
} from '@credo-ts/core';
import { OpenId4VcModule } from '@credo-ts/openid4vc';
import express from 'express';
import { listenOnLoopback } from '../../../tools/sandbox/http.ts';
import { createIssuing } from './issuer.ts';
import { KeyBackend } from './key-backend.ts';
import { MemoryStore } from './store.ts';
import { createVerifying } from './verifier.ts';

/** With `verbose`, Credo says why it refuses something. */
export async function startCredo({ verbose = false } = {}) {
  const app = express();
  // Express prints each refusal's stack in any other environment.
  app.set('env', 'test');
  const server = await listenOnLoopback(app);
  const { url } = server;

  const keys = new KeyBackend();
  const issuing = createIssuing();
  const agent = await startAgent(url, verbose, {
    kms: new Kms.KeyManagementModule({ backends: [keys] }),
    openid4vc: new OpenId4VcModule({
      app,
      issuer: { baseUrl: `${url}/issuers`, ...issuing.mappers },
      verifier: { baseUrl: `${url}/verifiers` },
    }),
  });

  const signer = await createDidKey(agent);
  const { issuer, verifier } = agent.openid4vc;
  const host = new URL(url).hostname;
  const { request, trustAnchor } = await createVerifying(verifier, { signer, keys, host });

  return {
    url,
    /** In PEM: the authority behind the verifier's certificate. */
    trustAnchor,
    offer: (options) => issuing.offer(issuer, signer, options),
    request,
    async close() {
      await server.close();
      await agent.shutdown();
    },
  };
}

async function startAgent(url, verbose, modules) {
  const store = new MemoryStore();
  // Without a version, Credo takes the store for an old one and refuses to start.
  await store.save(undefined, new StorageVersionRecord({ storageVersion: '0.5' }));
  const container = new DependencyManager();
  container.registerInstance(InjectionSymbols.StorageService, store);

  const logger = new ConsoleLogger(verbose ? LogLevel.warn : LogLevel.off);
  const dependencies = {
    fetch: fetchOnly(url),
    EventEmitterClass: EventEmitter,
    FileSystem: Object,
    WebSocketClass: Object,
  };
  const config = { allowInsecureHttpUrls: true, logger };
  const agent = new Agent({ config, dependencies, modules }, container);
  await agent.initialize();
  return agent;
}

function fetchOnly(origin) {
  return async (input, init) => {
    const url = new URL(input.url ?? input);
    if (url.origin !== origin) throw new Error(`Credo tried to reach ${url}`);
    return fetch(input, { ...init, redirect: 'error' });
  };
}

async function createDidKey(agent) {
  const { keyId } = await agent.kms.createKey({ type: { kty: 'OKP', crv: 'Ed25519' } });
  const { didState } = await agent.dids.create({ method: 'key', options: { keyId } });
  if (didState.state !== 'finished') throw new Error(`Credo made no DID: ${didState.reason}`);
  return { did: didState.did, didUrl: didState.didDocument.verificationMethod[0].id };
}
