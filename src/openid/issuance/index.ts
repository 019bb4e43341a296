export { obtainAccess } from './access.ts';
export { requestCredentials, requestDeferred } from './credentials.ts';
export { resolveOffer } from './offer.ts';
export { beginSignIn } from './sign-in.ts';
