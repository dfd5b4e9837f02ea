def eddington_factor(f):
    return 1 / 3 + 2 * f * f / 15 * (3 - f + 3 * f * f)
