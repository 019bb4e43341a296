/** Function signatures, which the SDK needs when a transaction names objects by id alone. */
import * as v from 'valibot';
import { MOVE_FUNCTIONS } from '../contracts/index.ts';
import { parseParameter } from '../contracts/move-function.ts';
import { elementType, fromWire, parseType, toWire, type Packages } from '../move/types.ts';
import { invalidParams } from './errors.ts';
import { method, type Methods } from './method.ts';
import { ObjectId } from './params.ts';

function normalizedParameter(parameter: string, packages: Packages): unknown {
  const { passing, type } = parseParameter(parameter);
  const normalized = normalizedType(toWire(type, packages));
  if (passing === 'value') return normalized;
  return passing === 'mutable' ? { MutableReference: normalized } : { Reference: normalized };
}

function normalizedType(type: string): unknown {
  if (type.startsWith('$')) return { TypeParameter: Number(type.slice(1)) };
  if (type.startsWith('vector<')) return { Vector: normalizedType(elementType(type)) };
  if (!type.includes('::')) return type.charAt(0).toUpperCase() + type.slice(1);

  const parsed = parseType(type);
  const [address, module, name] = parsed.name.split('::');
  return {
    Struct: { address, module, name, typeArguments: parsed.typeArguments.map(normalizedType) },
  };
}

export const PACKAGE_METHODS: Methods = {
  iota_getNormalizedMoveFunction: method(
    [ObjectId, v.string(), v.string()],
    ({ ledger }, [packageId, module, name]) => {
      const { packages } = ledger.state;
      const target = MOVE_FUNCTIONS.get(fromWire(`${packageId}::${module}::${name}`, packages));
      if (!target) invalidParams(`No function was found with function name ${name}`);

      const { typeParameters = 0, parameters, returns = [] } = target;
      return {
        visibility: 'Public',
        isEntry: false,
        typeParameters: Array.from({ length: typeParameters }, () => ({ abilities: [] })),
        parameters: parameters.map((parameter) => normalizedParameter(parameter, packages)),
        return: returns.map((type) => normalizedParameter(type, packages)),
      };
    },
  ),
};
