! Kershaw's tensor of the trace, and its response to the part of F that does not go with E.
module my_tensor
  use bulbcheck
  implicit none
  real(c_double), target :: response = 1 ! 0 is the built-in kershaw
contains

  subroutine describe_closure(about) bind(c)
    type(bulbcheck_about), intent(inout) :: about
    call bulbcheck_parameter(about, "response", response, min=0d0, max=1d0)
  end subroutine

  ! There are also forms for many modes at once, and with the other helicity, sums over groups or the energy.
  subroutine mode_pressure_3d(mode, P) bind(c)
    type(bulbcheck_moments_3d), intent(in) :: mode
    type(bulbcheck_matrix), intent(out) :: P(3, 3)
    type(bulbcheck_matrix) :: skew(3), isotropic
    real(c_double) :: f(3)
    integer :: i
    f = mode%F%trace/mode%E%trace
    skew = bulbcheck_combine(response, mode%F, -response*f, mode%E)
    isotropic = bulbcheck_combine((1 - sum(f**2))/3, mode%E, 0d0, mode%E)
    do i = 1, 3
      isotropic = bulbcheck_combine(1d0, isotropic, -2*f(i)/3, skew(i))
    end do
    do i = 1, 3
      P(:, i) = bulbcheck_combine(f(i)*f, mode%E, 1d0, bulbcheck_combine(f(i), skew, f, skew(i)))
      P(i, i) = bulbcheck_combine(1d0, P(i, i), 1d0, isotropic)
    end do
  end subroutine
end module
