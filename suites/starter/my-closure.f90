! The bulb's own Eddington factor, pushed a little towards free streaming.
module my_closure
  use bulbcheck
  implicit none
  real(c_double), target :: push = 0 ! 0 is the paper's two-moment closure
contains

  subroutine describe_closure(about) bind(c)
    type(bulbcheck_about), intent(inout) :: about
    call bulbcheck_parameter(about, "push", push, min=0d0, max=0.5d0)
  end subroutine

  ! For a closure of f alone, define eddington_factor(f) instead, with real(c_double), value :: f.
  real(c_double) function geometric_eddington_factor(at) bind(c)
    type(bulbcheck_geometry), intent(in) :: at
    real(c_double) :: mu, bulb
    mu = at%cos_theta_max
    bulb = (1 + mu + mu*mu)/3
    geometric_eddington_factor = bulb + push*(1 - bulb)
  end function
end module
