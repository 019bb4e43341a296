/** What a transaction may do with a value of a given type. */
import { isPrimitive } from './codec.ts';
import { fieldsOf } from './layouts.ts';
import { BORROW, COIN, elementType, IOTA, OPTION, parseType, TOKEN, UID } from './types.ts';

function isContainer(type: string): boolean {
  return ['vector', OPTION].includes(parseType(type).name);
}

export function exists(type: string): boolean {
  const isNamed = isPrimitive(type) || isContainer(type) || type === IOTA || !!fieldsOf(type);
  return isNamed && parseType(type).typeArguments.every(exists);
}

/** Whether a value may be given as plain bytes. Anything else would let a client forge objects. */
export function isPure(type: string): boolean {
  return isContainer(type) ? isPure(elementType(type)) : isPrimitive(type) && type !== UID;
}

/** A resource can be neither copied nor dropped: an object, a hot potato, or what holds one. */
export function isResource(type: string): boolean {
  if (type === UID || type === BORROW) return true;
  if (isContainer(type)) return isResource(elementType(type));
  return fieldsOf(type)?.some(([, fieldType]) => isResource(fieldType)) ?? false;
}

export function isObject(type: string): boolean {
  return fieldsOf(type)?.[0]?.[1] === UID;
}

/** Objects with `store`. A ControllerCap lacks it, so control cannot simply be sent on. */
export function isTransferable(type: string): boolean {
  return type === COIN || type === TOKEN;
}
