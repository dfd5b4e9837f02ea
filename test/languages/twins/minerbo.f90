function eddington_factor(f) bind(c) result(chi)
  use iso_c_binding
  real(c_double), value :: f
  real(c_double) :: chi
  chi = 1d0/3 + 2*f*f/15*(3 - f + 3*f*f)
end function
