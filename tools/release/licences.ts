import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { inPackage } from '../package-root.ts';

interface PackageFacts {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

const PACKAGE_FOLDER = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+(?=\/)/;
const LEGAL_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = '='.repeat(80);

/**
 * Writes the licence of each package that the bundles draw on. Vite's `build.license` would give
 * one file for each script, and would miss fonts.
 */
export function licenceNotices(): Plugin {
  const packageFolders = new Set<string>();

  return {
    name: 'licence-notices',
    // Each script is a build of its own. They add to one list, so the last write has it all.
    sharedDuringBuild: true,

    writeBundle(_options, bundle) {
      const { root, build } = this.environment.config;
      const sources = Object.values(bundle).flatMap((output) =>
        output.type === 'chunk'
          ? output.moduleIds
          : output.originalFileNames.map((name) => resolve(root, name)),
      );
      for (const source of sources) {
        const folder = PACKAGE_FOLDER.exec(normalizePath(source))?.[0];
        if (folder) packageFolders.add(folder);
      }
      writeFileSync(join(build.outDir, 'LICENSES.txt'), licencesText([...packageFolders]));
    },
  };
}

/** Tessera's own licence, then those of the packages in these folders, by name. */
function licencesText(packageFolders: string[]): string {
  const others = [...new Set(packageFolders.map(sectionFor))].sort();
  return [sectionFor(inPackage()), ...others].join('\n');
}

function sectionFor(folder: string): string {
  const facts = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as PackageFacts;
  const texts = readdirSync(folder)
    .filter((name) => LEGAL_FILE.test(name))
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n').trim());

  const title = `${facts.name} ${facts.version}${facts.license ? ` (${facts.license})` : ''}`;
  const body = texts.length > 0 ? texts.join('\n\n') : declaredLicence(facts);
  return `${RULE}\n${title}\n${RULE}\n\n${body}\n`;
}

function declaredLicence({ name, license, author }: PackageFacts): string {
  if (!license) throw new Error(`${name} is bundled, but states no licence.`);
  const credit = typeof author === 'object' ? author.name : author;
  return [
    ...(credit ? [`By ${credit}.`] : []),
    `The package has no licence file. It declares ${license}: https://spdx.org/licenses/`,
  ].join('\n');
}
