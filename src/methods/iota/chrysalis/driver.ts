import * as v from 'valibot';
import { IN_SYNC, type LedgerDriver, shortNameField, urlsField } from '../../driver.ts';

const schema = v.object({ ledger: v.literal('chrysalis'), name: shortNameField, urls: urlsField });

export type ChrysalisNetwork = v.InferOutput<typeof schema>;

export const chrysalisDriver: LedgerDriver<ChrysalisNetwork> = {
  schema,
  healthProbe: () => ({ path: '/api/v1/info', expected: v.object({ data: IN_SYNC }) }),
  connect: async (network, environment) =>
    (await import('./chrysalis-method.ts')).connectChrysalis(network, environment),
};
