import { IndexedDbStore } from './stores.ts';

// Outside the vault, because a locked wallet must know it too. It reveals nothing.
const preferences = new IndexedDbStore('preferences');
const LINKS_OFF = 'links-off';

/** Whether Tessera takes wallet links and Digital Credentials API calls in pages. */
export async function handlesLinks(): Promise<boolean> {
  return (await preferences.get(LINKS_OFF)) === undefined;
}

export function setHandlesLinks(isOn: boolean): Promise<void> {
  return preferences.write(new Map([[LINKS_OFF, isOn ? undefined : new Uint8Array()]]));
}
