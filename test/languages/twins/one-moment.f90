function geometric_flux_factor(at) bind(c) result(factor)
  use bulbcheck
  type(bulbcheck_geometry), intent(in) :: at
  real(c_double) :: factor
  factor = at%bulb_flux_factor
end function
