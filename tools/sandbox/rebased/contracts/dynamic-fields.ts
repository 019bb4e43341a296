/** Objects that hang off another object under an ID: proposals, and the migration registry. */
import { deriveDynamicFieldID, fromHex } from '@iota/iota-sdk/utils';
import type { Session } from '../execution/session.ts';
import { abort } from '../move/failure.ts';
import { field, ID } from '../move/types.ts';
import type { Multicontroller, ObjectValue } from '../move/values.ts';

type Bag = Multicontroller['proposals'];

const FIELD_MISSING = 1;
const FIELD_TYPE_MISMATCH = 2;
const BAG_KEY = `0x2::dynamic_object_field::Wrapper<${ID}>`;

export function idFieldId(parentId: string, key: string): string {
  return deriveDynamicFieldID(parentId, ID, fromHex(key));
}

export function bagFieldId(bagId: string, key: string): string {
  return deriveDynamicFieldID(bagId, BAG_KEY, fromHex(key));
}

export function addIdField(session: Session, parentId: string, key: string, value: string): void {
  const entry = { id: idFieldId(parentId, key), name: key, value };
  session.put(field(ID, ID), entry, { ObjectOwner: parentId });
}

/** The bag owns a field and the field owns the object, which so stays readable by its own id. */
export function addToBag(session: Session, bag: Bag, type: string, object: ObjectValue): void {
  const entry = { id: bagFieldId(bag.id, object.id), name: { name: object.id }, value: object.id };
  session.put(field(BAG_KEY, ID), entry, { ObjectOwner: bag.id });
  session.put(type, object, { ObjectOwner: entry.id });
  bag.size += 1n;
}

export function borrowFromBag(session: Session, bag: Bag, type: string, id: string): ObjectValue {
  const location = '0x2::dynamic_field::borrow_child_object';
  const object = session.load(bagFieldId(bag.id, id)) && session.load(id);
  if (!object) abort(location, FIELD_MISSING);
  if (object.type !== type) abort(location, FIELD_TYPE_MISMATCH);
  return object.value;
}

export function deleteFromBag(session: Session, bag: Bag, id: string): void {
  session.delete(bagFieldId(bag.id, id));
  session.delete(id);
  bag.size -= 1n;
}
