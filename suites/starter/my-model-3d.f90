! The box-like rule on the sphere, with the usual rate: the geometric mean of the crossing's two sides.
module my_model_3d
  use bulbcheck
  implicit none
  integer, parameter :: half = 400, rays = 2*half
  real(c_double), parameter :: rate_per_density = 1.9255d-22 ! sqrt2 GF / hbar, in cm3/s
  real(c_double), target :: strength = 1 ! 1 shares the small side equally
  real(c_double) :: v(3, rays) ! directions along a spiral over one hemisphere, and their opposites
contains

  subroutine describe_closure(about) bind(c)
    type(bulbcheck_about), intent(inout) :: about
    real(c_double) :: z, azimuth
    integer :: i
    call bulbcheck_parameter(about, "strength", strength, min=0d0, max=1.3d0)
    do i = 1, half
      z = (i - 0.5d0)/half
      azimuth = 2.39996323d0*(i - 1)
      v(:, i) = [sqrt(1 - z*z)*cos(azimuth), sqrt(1 - z*z)*sin(azimuth), z]
      v(:, half + i) = -v(:, i)
    end do
  end subroutine

  ! A flavour rebuilt as exp(Z . v), with an approximate Z.
  function spread_over(N, flux) result(amounts)
    real(c_double), intent(in) :: N, flux(3)
    real(c_double) :: amounts(rays), f(3)
    f = flux/max(N, 1d-300)
    amounts = exp(matmul(f*(3 - sum(f*f))/(1.003d0 - sum(f*f)), v))
    amounts = N*(amounts/sum(amounts))
  end function

  ! N(:, 1) is the neutrinos and N(:, 2) the antineutrinos, with e first. F has x, y and z before those.
  ! late comes as a copy of start.
  subroutine mix_flavours_3d_with_rate(start, late, rate) bind(c)
    type(bulbcheck_state_3d), intent(in) :: start
    type(bulbcheck_state_3d), intent(inout) :: late
    real(c_double), intent(out) :: rate
    real(c_double) :: excess(rays, 2), G(rays), share(rays), gain(rays), above, below
    integer :: h, k
    do h = 1, 2
      excess(:, h) = spread_over(start%N(1, h), start%F(:, 1, h)) - spread_over(start%N(2, h), start%F(:, 2, h))
    end do
    G = excess(:, 1) - excess(:, 2)
    above = sum(G, G > 0)
    below = sum(-G, G < 0)
    share = min(above, below)/max(merge(above, below, G > 0), 1d-300)
    do h = 1, 2
      do k = 1, start%flavours
        gain = strength*share*excess(:, h)*merge(1 - start%flavours, 1, k == 1)/start%flavours
        late%N(k, h) = late%N(k, h) + sum(gain)
        late%F(:, k, h) = late%F(:, k, h) + matmul(v, gain)
      end do
    end do
    rate = rate_per_density*sqrt(above*below)
  end subroutine
end module
