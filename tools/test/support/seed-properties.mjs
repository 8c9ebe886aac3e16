// Every property test draws the same cases on every run.
import fc from 'fast-check';

fc.configureGlobal({ seed: 2001, numRuns: 60 });
