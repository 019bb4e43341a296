/** The package's version, filled in by the build. */
declare const TESSERA_VERSION: string;
