! The box-like rule: flavours share the crossing's small side, and the other side keeps the lepton number.
module my_model
  use bulbcheck
  implicit none
  integer, parameter :: rays = 200
  real(c_double), target :: strength = 1 ! 1 shares the small side equally
contains

  subroutine describe_closure(about) bind(c)
    type(bulbcheck_about), intent(inout) :: about
    call bulbcheck_parameter(about, "strength", strength, min=0d0, max=1.3d0)
  end subroutine

  ! A flavour rebuilt as exp(Z v), with an approximate Z.
  function spread_over(v, N, flux) result(amounts)
    real(c_double), intent(in) :: v(rays), N, flux
    real(c_double) :: amounts(rays), f
    f = flux/max(N, 1d-300)
    amounts = exp(f*(3 - f*f)/(1.003d0 - f*f)*v)
    amounts = N*(amounts/sum(amounts))
  end function

  ! N(:, 1) is the neutrinos and N(:, 2) the antineutrinos, with e first. late comes as a copy of start.
  subroutine mix_flavours(start, late) bind(c)
    type(bulbcheck_state), intent(in) :: start
    type(bulbcheck_state), intent(inout) :: late
    real(c_double) :: v(rays), excess(rays, 2), G(rays), share(rays), gain(rays), above, below
    integer :: i, h, k
    v = [((2d0*i - 1)/rays - 1, i=1, rays)]
    do h = 1, 2
      excess(:, h) = spread_over(v, start%N(1, h), start%F(1, h)) - spread_over(v, start%N(2, h), start%F(2, h))
    end do
    G = excess(:, 1) - excess(:, 2)
    above = sum(G, G > 0)
    below = -sum(G, G < 0)
    share = min(above, below)/max(merge(above, below, G > 0), 1d-300)
    do h = 1, 2
      do k = 1, start%flavours
        gain = strength*share*excess(:, h)*merge(1 - start%flavours, 1, k == 1)/start%flavours
        late%N(k, h) = late%N(k, h) + sum(gain)
        late%F(k, h) = late%F(k, h) + sum(gain*v)
      end do
    end do
  end subroutine
end module
