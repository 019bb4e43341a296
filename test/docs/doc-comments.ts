import ts from 'typescript';
import { inPackage } from '../../tools/package-root.ts';
import { programOf, typeErrors } from '../support/compiler.ts';

const ENTRIES = [inPackage('src/index.ts'), inPackage('tools/testing/index.ts')];

const { config } = ts.readConfigFile(inPackage('tsconfig.json'), ts.sys.readFile);
const settings = {
  ...config.compilerOptions,
  types: ['node'],
  allowImportingTsExtensions: true,
  rewriteRelativeImportExtensions: false,
};
const { options } = ts.convertCompilerOptionsFromJson(settings, inPackage());

/** What an editor shows for each export of the package. */
export function publicExports() {
  const program = programOf(ENTRIES, options);
  const checker = program.getTypeChecker();
  return ENTRIES.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .map((it) => {
        const symbol = it.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it;
        const tags = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
        return {
          name: it.name,
          entry,
          isValue: Boolean(symbol.flags & ts.SymbolFlags.Value) && !isTypeOnly(it),
          summary: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
          examples: tags.map(({ text }) => ts.displayPartsToString(text)),
        };
      }),
  );
}

const isTypeOnly = (symbol) => symbol.declarations.some(ts.isTypeOnlyExportDeclaration);

/** Compiles a module that is not on disk, with the project's strict settings. */
export function typeErrorsIn(code: string) {
  const path = inPackage('test/docs/example.ts');
  return typeErrors(programOf([path], options, { [path]: code }), (name) => name === path);
}
