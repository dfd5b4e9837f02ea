double geometric_flux_factor(const bulbcheck_geometry *at) { return at->bulb_flux_factor; }
