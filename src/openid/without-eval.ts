import { config } from 'zod';

// zod probes for eval when a schema is made, and the extension's CSP reports each attempt.
config({ jitless: true });
