function geometric_eddington_factor(at) bind(c) result(factor)
  use bulbcheck
  type(bulbcheck_geometry), intent(in) :: at
  real(c_double) :: factor
  factor = at%bulb_eddington_factor
end function
