/** What `check` refuses to go past. */
export const CHECK_LIMITS = {
  /** Instruments and controls, each indicator counted; an absorbed factor takes none. */
  columns: 1000,
  /** Levels of one factor, and clusters. */
  levels: 1_000_000,
  /** Numbers in one table of sums by level or by cluster: 800 MB. */
  cells: 100_000_000,
  /** Instruments under a robust variance. */
  robustInstruments: 200,
  lags: 10_000,
} as const;
