// Which folder may import which. `folder-imports.js` is the ESLint rule that holds the code to it.

/** Each name may import those before it, and no other. */
const inOrder = (...names) =>
  Object.fromEntries(names.map((name, index) => [name, names.slice(0, index)]));

/**
 * For each parent, what each of its folders may import beside itself. A folder that is left out is
 * an error. A file that lies beside the folders may be listed too; otherwise it comes last.
 */
export const LAYERS = {
  src: {
    base: [],
    crypto: ['base'],
    vault: ['base', 'crypto'],
    approvals: ['base', 'vault'],
    keys: ['base', 'crypto', 'vault'],
    did: ['base', 'crypto'],
    methods: ['base', 'crypto', 'did'],
    credentials: ['base', 'crypto', 'did'],
    openid: ['base', 'crypto', 'did', 'credentials'],
    wallet: ['base', 'crypto', 'vault', 'keys', 'did', 'methods', 'credentials', 'openid'],
  },

  'src/credentials': inOrder(
    'core',
    'x509',
    'signers',
    'status',
    'query',
    'formats',
    'verification',
    'library',
  ),
  'src/credentials/formats/jose': inOrder('token-kind.ts', 'jwt', 'sd-jwt'),

  'src/wallet': inOrder(
    'core',
    'timestamps',
    'outbox',
    'journal',
    'identities',
    'sites',
    'credentials',
    'issuing',
    'openid',
    'writes',
    'consequences',
    'sync',
    'storage',
    'diagnostics',
    'backup',
  ),

  'extension/ui': inOrder(
    'styles',
    'state',
    'components',
    'documents',
    'accounts',
    'writes',
    'funds',
    'timestamps',
    'credentials',
    'security',
    'settings',
    'sites',
    'onboarding',
    'identities',
    'control',
    'issuing',
    'app',
    'approval',
  ),
};

/** The parents whose folders are variants of one contract, and the one file that may import them. */
export const VARIANT_LISTS = {
  'src/methods': 'src/methods/index.ts',
  'src/credentials/formats': 'src/credentials/formats/index.ts',
};
