import { satisfies, minVersion } from 'semver';
import { expect, test } from 'vitest';
import { packages } from '../../package-lock.json';
import { engines } from '../../package.json';

const packagesWhere = (matches) => Object.keys(packages).filter((path) => matches(packages[path]));

test('the lock file names no registry', () => {
  expect(packagesWhere(({ resolved }) => resolved)).toEqual([]);
});

test('a first install has nothing to warn of, but the one engine that install.js excuses', () => {
  const oldestNode = minVersion(engines.node);
  const wantsAnotherNode = ({ engines }) => !satisfies(oldestNode, engines?.node ?? '*');
  expect(packagesWhere(wantsAnotherNode)).toEqual(['node_modules/@iota/iota-sdk']);
  expect(packagesWhere(({ deprecated }) => deprecated)).toEqual([]);
});
