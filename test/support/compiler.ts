import ts from 'typescript';

/** Parsing takes most of a program's time, so they share the files that are on disk. */
const parsed = new Map();

/** `unsaved` has the text of files that are not on disk, by path. */
export function programOf(roots: string[], options: ts.CompilerOptions, unsaved = {}) {
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  // Other packages' comments are long, and nothing here reads them.
  const skippingComments = { jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
  host.getSourceFile = (path, settings: ts.CreateSourceFileOptions) => {
    if (path in unsaved) return ts.createSourceFile(path, unsaved[path], settings);
    const key = `${path} ${path.includes('/typescript/lib/') || settings.impliedNodeFormat}`;
    if (!parsed.has(key)) {
      parsed.set(
        key,
        read(path, { ...settings, ...(path.includes('/node_modules/') && skippingComments) }),
      );
    }
    return parsed.get(key);
  };
  return ts.createProgram(roots, options, host);
}

/** Each with the line that it is on. */
export function typeErrors(program: ts.Program, isChecked: (path: string) => boolean) {
  const files = program.getSourceFiles().filter(({ fileName }) => isChecked(fileName));
  return [
    ...program.getOptionsDiagnostics(),
    ...files.flatMap((file) => program.getSyntacticDiagnostics(file)),
    ...files.flatMap((file) => program.getSemanticDiagnostics(file)),
  ].map(({ file, start, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return `${file?.fileName}: ${line?.trim()}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}
