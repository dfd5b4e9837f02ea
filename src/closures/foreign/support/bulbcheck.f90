! The types of a closure in Fortran. They mirror bulbcheck.h, with an array's indices in reverse order.
! See docs/reference/languages.md.
module bulbcheck
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_loc, c_null_char, c_ptr
  implicit none
  private :: copy_text

  ! The Hermitian matrix (trace + v.sigma) / 2.
  type, bind(c) :: bulbcheck_matrix
    real(c_double) :: trace, x, y, z
  end type

  ! @structures

  type, bind(c) :: bulbcheck_variable
    character(kind=c_char) :: name(64)
    type(c_ptr) :: variable
    real(c_double) :: min, max
  end type

  type, bind(c) :: bulbcheck_about
    character(kind=c_char) :: name(128), description(256)
    integer(c_int) :: moments, count
    type(bulbcheck_variable) :: parameters(64)
    integer(c_int) :: everywhere, four_species
  end type

contains

  subroutine copy_text(to, text)
    character(kind=c_char), intent(out) :: to(:)
    character(*), intent(in) :: text
    integer :: i
    to = c_null_char
    do i = 1, min(len_trim(text), size(to) - 1)
      to(i) = text(i:i)
    end do
  end subroutine

  subroutine bulbcheck_name(about, name, description)
    type(bulbcheck_about), intent(inout) :: about
    character(*), intent(in) :: name
    character(*), intent(in), optional :: description
    call copy_text(about%name, name)
    if (present(description)) call copy_text(about%description, description)
  end subroutine

  ! Lets a suite set a module's variable, whose present value is the default. It must be a target.
  subroutine bulbcheck_parameter(about, name, variable, min, max)
    type(bulbcheck_about), intent(inout) :: about
    character(*), intent(in) :: name
    real(c_double), pointer, intent(in) :: variable
    real(c_double), intent(in), optional :: min, max
    about%count = about%count + 1
    if (about%count > size(about%parameters)) return
    associate (entry => about%parameters(about%count))
      call copy_text(entry%name, name)
      entry%variable = c_loc(variable)
      entry%min = -huge(variable)
      entry%max = huge(variable)
      if (present(min)) entry%min = min
      if (present(max)) entry%max = max
    end associate
  end subroutine

  ! p A + q B
  elemental type(bulbcheck_matrix) function bulbcheck_combine(p, A, q, B) result(total)
    real(c_double), intent(in) :: p, q
    type(bulbcheck_matrix), intent(in) :: A, B
    total = bulbcheck_matrix(p*A%trace + q*B%trace, p*A%x + q*B%x, p*A%y + q*B%y, p*A%z + q*B%z)
  end function

  ! -i[A, B]
  elemental type(bulbcheck_matrix) function bulbcheck_cross(A, B) result(turned)
    type(bulbcheck_matrix), intent(in) :: A, B
    turned = bulbcheck_matrix(0, A%y*B%z - A%z*B%y, A%z*B%x - A%x*B%z, A%x*B%y - A%y*B%x)
  end function

  ! Of the flavour vectors.
  elemental real(c_double) function bulbcheck_dot(A, B)
    type(bulbcheck_matrix), intent(in) :: A, B
    bulbcheck_dot = A%x*B%x + A%y*B%y + A%z*B%z
  end function
end module
