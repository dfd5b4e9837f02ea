double geometric_eddington_factor(const bulbcheck_geometry *at) { return at->bulb_eddington_factor; }
