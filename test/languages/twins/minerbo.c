double eddington_factor(double f) { return 1.0 / 3 + 2 * f * f / 15 * (3 - f + 3 * f * f); }
