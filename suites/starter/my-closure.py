"""The bulb's own Eddington factor, pushed a little towards free streaming."""

CLOSURE = {"parameters": {"push": {"min": 0, "max": 0.5, "description": "0 is the paper's two-moment closure"}}}


# Ask for inputs by name: f, radius_km, cos_theta_max, bulb_flux_factor or bulb_eddington_factor.
# An argument with a number as its default is a parameter.
def eddington_factor(cos_theta_max, push=0.0):
    mu = cos_theta_max
    bulb = (1 + mu + mu * mu) / 3
    return bulb + push * (1 - bulb)
