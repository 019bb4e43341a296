/** The sandbox node, as a child process that ends with its parent. */
import { startChrysalisNode } from '../sandbox/chrysalis/index.ts';

const node = await startChrysalisNode();
process.once('disconnect', () => void node.close());
process.send?.(node.network);
