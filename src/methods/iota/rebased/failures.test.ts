import { expect, test } from 'vitest';
import { explainFailure } from './failures.ts';

const CODES = { identity: 7, multicontroller: 8, controller: 2, config_proposal: 2 };

const wordings = (module, code) => [
  `MoveAbort(MoveLocation { module: ModuleId { address: 12ab, name: Identifier("${module}") }, function: 4, instruction: 9, function_name: Some("f") }, ${code}) in command 2`,
  `Error in 3rd command, from '0x12ab::${module}::f' (instruction 9), abort code: ${code}`,
];

test('each abort code has its own sentence and a next step, in both wordings', () => {
  const sentences = Object.entries(CODES).flatMap(([module, count]) =>
    Array.from({ length: count }, (_, code) => {
      const [old, current] = wordings(module, code).map((text) => explainFailure(text).message);
      expect(old).toBe(current);
      expect(old).toMatch(/^[A-Z][^:]+\. [A-Z].+\.$/);
      return old;
    }),
  );
  expect(new Set(sentences).size).toBe(19);
});

test('an unknown failure is passed on as it came', () => {
  const [text] = wordings('constructor', 0);
  expect(explainFailure(text).message).toBe(`The ledger refused the write: ${text}`);
});
