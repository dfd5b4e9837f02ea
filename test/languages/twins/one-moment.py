def flux_factor(bulb_flux_factor):
    return bulb_flux_factor
