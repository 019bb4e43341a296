import type { IssueFormat } from '../../../src/credentials/issue.ts';

export const FORMAT_OPTIONS = [
  { value: 'dc+sd-jwt', label: 'SD-JWT VC (the holder picks what to show)' },
  { value: 'jwt_vc_json', label: 'JWT, data model 1.1' },
  { value: 'vc+jwt', label: 'JWT, data model 2.0' },
  { value: 'eddsa-rdfc-2022', label: 'Data Integrity, eddsa-rdfc-2022' },
  { value: 'eddsa-jcs-2022', label: 'Data Integrity, eddsa-jcs-2022' },
  { value: 'Ed25519Signature2020', label: 'Data Integrity, Ed25519Signature2020' },
  { value: 'JcsEd25519Signature2020', label: 'IOTA Tangle, JcsEd25519Signature2020' },
] as const satisfies { value: IssueFormat; label: string }[];
