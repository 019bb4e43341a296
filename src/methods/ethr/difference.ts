import { sameJson } from '../../base/json.ts';
import { type DidDocument, methodsOf } from '../../did/document.ts';
import { saltOf } from '../../did/method-key.ts';
import { isOwnerEntry } from './document.ts';
import { type Entry, type EntryChange, slotOf } from './events.ts';
import type { Listed } from './replay.ts';
import { keyEntry, purposeOf, serviceEntry } from './to-entries.ts';

const NEVER_EXPIRES = 2n ** 64n;

/** A change to make. A new key that the wallet made has a salt. */
export type WantedChange = EntryChange & { salt?: string };

/** Additions come first, so that a write which stops halfway leaves nothing without its successor. */
export function changesToReach(document: DidDocument, listed: Listed[]): WantedChange[] {
  const published = (item: unknown, role: Listed['role']): Entry | undefined =>
    listed.find((it) => it.role === role && sameJson(it.shown, item))?.entry;

  const keys = methodsOf(document)
    .filter((method) => !isOwnerEntry(method))
    .map(
      (method) =>
        published(method, purposeOf(document, method)) ?? {
          ...keyEntry(document, method),
          salt: saltOf(method),
        },
    );
  const services = (document.service ?? []).map(
    (service) => published(service, 'service') ?? serviceEntry(service),
  );

  const wanted = bySlot([...keys, ...services]);
  const present = bySlot(listed.map(({ entry }) => entry));
  return [
    ...onlyIn(wanted, present).map((entry) => ({ ...entry, validTo: NEVER_EXPIRES })),
    ...onlyIn(present, wanted).map((entry) => ({ ...entry, validTo: 0n })),
  ];
}

function bySlot(entries: Entry[]): Map<string, Entry> {
  return new Map(entries.map((entry) => [slotOf(entry), entry]));
}

function onlyIn(these: Map<string, Entry>, those: Map<string, Entry>): Entry[] {
  return [...these].filter(([slot]) => !those.has(slot)).map(([, entry]) => entry);
}
