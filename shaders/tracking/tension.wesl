// What the stages of mesh tension share.

// Forces are counted in this fraction of surface tension times spacing.
const PULL_UNIT = 1.0 / 1048576.0;
