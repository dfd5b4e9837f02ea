def eddington_factor(bulb_eddington_factor):
    return bulb_eddington_factor
