module phase_mixing
  use bulbcheck
  implicit none
  real(c_double), target :: gamma = 0.7d0
contains
  subroutine describe_closure(about) bind(c)
    type(bulbcheck_about), intent(inout) :: about
    call bulbcheck_parameter(about, "gamma", gamma, 0d0, 10d0)
  end subroutine

  subroutine field_energy_density(field, modes, E) bind(c)
    type(bulbcheck_field), intent(in) :: field
    type(bulbcheck_field_mode), intent(in) :: modes(field%modes)
    type(bulbcheck_matrix), intent(out) :: E(field%modes)
    type(bulbcheck_matrix) :: outer, A, delta
    real(c_double) :: spread, over, f
    integer :: m
    outer = field%matter
    spread = gamma*(1 - field%cos_theta_max)/sqrt(12d0)
    do m = 1, field%modes
      over = 1/modes(m)%bulb_flux_factor
      E(m) = bulbcheck_combine(over*(1 + modes(m)%bulb_eddington_factor*over**2), modes(m)%F, -over**2, modes(m)%P)
      outer = bulbcheck_combine(1d0, outer, modes(m)%coupling, E(m))
    end do
    do m = 1, field%modes
      f = modes(m)%bulb_flux_factor
      A = bulbcheck_combine(modes(m)%omega, field%vacuum_direction, 1d0, outer)
      delta = bulbcheck_combine(1d0, modes(m)%P, -modes(m)%bulb_eddington_factor/f, modes(m)%F)
      E(m) = bulbcheck_combine(1d0, E(m), -spread/(f*f*sqrt(bulbcheck_dot(A, A))), bulbcheck_cross(A, delta))
    end do
  end subroutine
end module
