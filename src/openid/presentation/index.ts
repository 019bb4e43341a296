export { answerRequest } from './answer.ts';
export { resolveRequest } from './resolve.ts';
