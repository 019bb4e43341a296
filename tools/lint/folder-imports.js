import { posix, relative } from 'node:path';

/** The name under which `path` lies in `parent`, or undefined when it lies elsewhere. */
function childOf(parent, path) {
  return path.startsWith(`${parent}/`) ? path.slice(parent.length + 1).split('/')[0] : undefined;
}

/** The same, but undefined also for a file that lies directly in `parent`. */
function folderOf(parent, path) {
  return posix.dirname(path) === parent ? undefined : childOf(parent, path);
}

function* unlistedFolders({ layers }, file) {
  for (const [parent, allowed] of Object.entries(layers)) {
    const folder = folderOf(parent, file);
    if (folder && !Object.hasOwn(allowed, folder))
      yield `Give ${parent}/${folder} its place in tools/lint/folders.js.`;
  }
}

function* wrongDirections({ layers }, file, target) {
  for (const [parent, allowed] of Object.entries(layers)) {
    const [from, to] = [childOf(parent, file), childOf(parent, target)];
    if (!to || to === from || !Object.hasOwn(allowed, from) || allowed[from].includes(to)) continue;
    yield `${parent}/${from} may not import ${parent}/${to}. See tools/lint/folders.js.`;
  }
}

function* bypassedLists({ variantLists }, file, target) {
  for (const [parent, list] of Object.entries(variantLists)) {
    const variant = folderOf(parent, target);
    if (variant && variant !== folderOf(parent, file) && file !== list)
      yield `Only ${list} may import from ${parent}/${variant}. Ask its contract instead.`;
  }
}

/** Everything that names another module, whether for its values or its types, now or later. */
const IMPORTS =
  'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration';

/** Resolves paths, since a pattern such as `../credentials/` means another folder at each depth. */
export const folderImports = {
  meta: { type: 'problem', schema: [{ type: 'object' }] },

  create(context) {
    const [options] = context.options;
    const file = relative(options.root, context.filename).replaceAll('\\', '/');
    const report = (node, messages) => {
      for (const message of messages) context.report({ node, message });
    };

    return {
      Program: (node) => report(node.body[0] ?? node, unlistedFolders(options, file)),

      [IMPORTS]({ source }) {
        const specifier = source?.value ?? source?.quasis?.[0].value.cooked;
        if (!specifier?.startsWith('.')) return;
        const target = posix.join(posix.dirname(file), specifier);
        report(source, wrongDirections(options, file, target));
        report(source, bypassedLists(options, file, target));
      },
    };
  },
};
