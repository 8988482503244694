! GpuBim for Fortran 2018: charges, forces and torques of conductors.
!
! Compile this file with your program, and link with libgpubim. It wraps gpubim.h, which says more of each function.
! The manual's page is docs/c-and-fortran.md.
module gpubim
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: gpubim_solve, gpubim_numbers, gpubim_table_load, gpubim_table_evaluate, gpubim_table_free

  ! The values of status, which are the exit codes of the tool. With gpubim_tolerance_not_met there is still a result.
  integer, parameter, public :: gpubim_ok = 0, gpubim_failure = 1, gpubim_bad_input = 2
  integer, parameter, public :: gpubim_tolerance_not_met = 3, gpubim_unavailable = 4

  ! A table from `gpubim tabulate`. Threads may share it.
  type, public :: gpubim_table
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  ! Two bodies of a table's proportions. An axis may have any length, and that of a sphere is ignored.
  type, public, bind(c) :: gpubim_pose
    real(c_double) :: offset(3) = 0              ! the centre of the second body minus that of the first
    real(c_double) :: axis(3) = [0, 0, 1]        ! the symmetry axis of the first body
    real(c_double) :: second_axis(3) = [0, 0, 1]
    real(c_double) :: charges(2) = 1
    real(c_double) :: a = 1                      ! the semi-axis of the first body; the second has gamma times this
  end type

  ! Units are such that 4 pi eps0 = 1. If the gap is zero or negative, the bodies overlap and the rest is NaN.
  type, public, bind(c) :: gpubim_interaction
    real(c_double) :: force(3)                   ! on the second body; the first feels the opposite
    real(c_double) :: torque(3)                  ! on the first body, about its centre
    real(c_double) :: second_torque(3)
    real(c_double) :: energy
    real(c_double) :: phi11, phi12, phi22        ! the potential matrix
    real(c_double) :: gap
  end type

  ! call gpubim_table_evaluate(table, pose, interaction, status), for one pose or an array of them. It allocates nothing.
  interface gpubim_table_evaluate
    module procedure evaluate_one, evaluate_many
  end interface

  interface
    integer(c_int) function c_solve(scene, options, result) bind(c, name="gpubim_solve")
      import
      character(kind=c_char), intent(in) :: scene(*), options(*)
      type(c_ptr), intent(out) :: result
    end function

    integer(c_ptrdiff_t) function c_numbers(result, key, numbers, capacity) bind(c, name="gpubim_numbers")
      import
      character(kind=c_char), intent(in) :: result(*), key(*)
      real(c_double), intent(out) :: numbers(*)
      integer(c_size_t), value :: capacity
    end function

    subroutine c_free(text) bind(c, name="gpubim_free")
      import
      type(c_ptr), value :: text
    end subroutine

    integer(c_int) function c_table_load(path, table, result) bind(c, name="gpubim_table_load")
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: table, result
    end function

    integer(c_int) function c_table_evaluate(table, count, poses, interactions) bind(c, name="gpubim_table_evaluate")
      import
      type(c_ptr), value :: table, poses, interactions
      integer(c_size_t), value :: count
    end function

    subroutine c_table_free(table) bind(c, name="gpubim_table_free")
      import
      type(c_ptr), value :: table
    end subroutine

    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! Solves the JSON text of a scene. The result is JSON too, and holds the message if there is an error.
  subroutine gpubim_solve(scene, result, status, options)
    character(*), intent(in) :: scene
    character(:), allocatable, intent(out) :: result
    integer, intent(out) :: status
    character(*), intent(in), optional :: options  ! such as '{"tol": 1e-6}'
    type(c_ptr) :: text

    if (present(options)) then
      status = c_solve(trim(scene) // c_null_char, trim(options) // c_null_char, text)
    else
      status = c_solve(trim(scene) // c_null_char, c_null_char, text)
    end if
    call take(text, result)
  end subroutine

  ! Returns the numbers of a field such as "forces" or "errorEstimate.forces"; none if there is no such field.
  ! reshape(gpubim_numbers(result, "forces"), [3, n]) has the force on body i in column i.
  function gpubim_numbers(result, key) result(numbers)
    character(*), intent(in) :: result, key
    real(c_double), allocatable :: numbers(:)
    real(c_double) :: none(0)
    integer(c_ptrdiff_t) :: count

    count = c_numbers(result // c_null_char, trim(key) // c_null_char, none, 0_c_size_t)
    allocate (numbers(max(count, 0_c_ptrdiff_t)))
    count = c_numbers(result // c_null_char, trim(key) // c_null_char, numbers, size(numbers, kind=c_size_t))
  end function

  ! Reads a table from a file. The result is JSON with its "kappa", "gamma" and "errorEstimate", or with the error.
  subroutine gpubim_table_load(path, table, result, status)
    character(*), intent(in) :: path
    type(gpubim_table), intent(out) :: table
    character(:), allocatable, intent(out) :: result
    integer, intent(out) :: status
    type(c_ptr) :: text

    status = c_table_load(trim(path) // c_null_char, table%handle, text)
    call take(text, result)
  end subroutine

  ! Releases a table that no thread uses any more.
  subroutine gpubim_table_free(table)
    type(gpubim_table), intent(inout) :: table

    call c_table_free(table%handle)
    table%handle = c_null_ptr
  end subroutine

  recursive subroutine evaluate_one(table, pose, interaction, status)
    type(gpubim_table), intent(in) :: table
    type(gpubim_pose), intent(in), target :: pose
    type(gpubim_interaction), intent(out), target :: interaction
    integer, intent(out) :: status

    status = c_table_evaluate(table%handle, 1_c_size_t, c_loc(pose), c_loc(interaction))
  end subroutine

  recursive subroutine evaluate_many(table, poses, interactions, status)
    type(gpubim_table), intent(in) :: table
    type(gpubim_pose), intent(in), target, contiguous :: poses(:)
    type(gpubim_interaction), intent(out), target, contiguous :: interactions(:)
    integer, intent(out) :: status

    if (size(poses) /= size(interactions)) then
      status = gpubim_bad_input
    else if (size(poses) == 0) then
      status = gpubim_ok
    else
      status = c_table_evaluate(table%handle, size(poses, kind=c_size_t), c_loc(poses), c_loc(interactions))
    end if
  end subroutine

  ! Copies a text that the library returned, and releases it.
  subroutine take(text, copy)
    type(c_ptr), intent(in) :: text
    character(:), allocatable, intent(out) :: copy
    character(kind=c_char), pointer :: letters(:)

    if (.not. c_associated(text)) then
      copy = ""
      return
    end if
    call c_f_pointer(text, letters, [c_strlen(text)])
    allocate (character(size(letters)) :: copy)
    copy = transfer(letters, copy)
    call c_free(text)
  end subroutine

end module
