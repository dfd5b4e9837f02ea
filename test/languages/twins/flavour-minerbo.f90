subroutine field_pressure(n, modes, P) bind(c)
  use bulbcheck
  implicit none
  integer(c_int), value :: n
  type(bulbcheck_moments), intent(in) :: modes(n)
  type(bulbcheck_matrix), intent(out) :: P(n)
  type(bulbcheck_matrix) :: E(n), F(n), M(n)
  real(c_double) :: own(n), ee(n), xx(n)
  integer :: side
  E = modes%E
  F = modes%F
  own = 0.5d0 + 1d-4
  do side = -1, 1, 2
    M = bulbcheck_combine(1d0, E, dble(side), F)
    own = own + max(0d0, sqrt(bulbcheck_dot(M, M)) - M%trace)/E%trace
  end do
  ee = chi(own*F%trace + F%z/2, own*E%trace + E%z/2)*(E%trace + E%z)/2
  xx = chi(own*F%trace - F%z/2, own*E%trace - E%z/2)*(E%trace - E%z)/2
  P = bulbcheck_combine(chi(F%trace, E%trace), E, 0d0, E)
  P%trace = ee + xx
  P%z = ee - xx
contains
  elemental real(c_double) function chi(flux, number)
    real(c_double), intent(in) :: flux, number
    real(c_double) :: ratio
    ratio = min(1d0, abs(flux/number))
    chi = 1d0/3 + 2*ratio**2/15*(3 - ratio + 3*ratio**2)
  end function
end subroutine
