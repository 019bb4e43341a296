declare module 'jsonld' {
  interface CanonizeOptions {
    base: null;
    safe: true;
    rdfDirection: 'i18n-datatype';
    documentLoader(url: string): Promise<{ documentUrl: string; document: object }>;
    canonizeOptions: {
      algorithm: 'RDFC-1.0';
      maxDeepIterations: number;
      signal: { readonly aborted: boolean };
    };
  }

  const jsonld: { canonize(document: object, options: CanonizeOptions): Promise<string> };
  export default jsonld;
}

declare module '@digitalbazaar/credentials-context' {
  export const contexts: Map<string, object>;
}

declare module '@digitalbazaar/data-integrity-context' {
  export const contexts: Map<string, object>;
}

declare module '@digitalbazaar/multikey-context' {
  export const contexts: Map<string, object>;
}

declare module '@digitalbazaar/vc-status-list-context' {
  export const contexts: Map<string, object>;
}

declare module 'ed25519-signature-2020-context' {
  export const contexts: Map<string, object>;
}
