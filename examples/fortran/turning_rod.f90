! The torque on a charged rod as it turns beside a charged drop: from a table on all threads, and then from one solve.
!
!     dotnet publish src/GpuBim.Native -c Release -o lib
!     gfortran -fopenmp lib/gpubim.f90 examples/fortran/turning_rod.f90 -Llib -lgpubim -Wl,-rpath,"$PWD/lib" -o turning_rod
!     ./turning_rod
program turning_rod
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use gpubim
  implicit none

  integer, parameter :: steps = 4
  real(dp), parameter :: degree = acos(-1.0_dp) / 180
  character(*), parameter :: scene = '{ "bodies": [' // &
    '{ "shape": "spheroid", "a": 1, "kappa": 4, "axis": [1, 0, 1], "charge": 1 },' // &
    '{ "shape": "sphere", "radius": 0.4487962267324933, "center": [0, 0, 1.5], "charge": 2 } ] }'

  type(gpubim_table) :: table
  type(gpubim_pose) :: pose
  type(gpubim_interaction) :: found(steps)
  character(:), allocatable :: result
  real(dp) :: angles(steps), torques(3, 2)
  integer :: i, status

  call gpubim_table_load("examples/rod.table.json", table, result, status)
  if (status /= gpubim_ok) error stop result

  angles = [15, 30, 45, 60]
  !$omp parallel do private(pose, status)
  do i = 1, steps
    pose = gpubim_pose(offset=[0.0_dp, 0.0_dp, 1.5_dp], charges=[1, 2])
    pose%axis = [sin(angles(i) * degree), 0.0_dp, cos(angles(i) * degree)]
    call gpubim_table_evaluate(table, pose, found(i), status)
    if (status /= gpubim_ok) error stop "a pose is invalid"
  end do
  call gpubim_table_free(table)

  do i = 1, steps
    print '(i2, " degrees: gap", f7.4, ", torque", f8.4)', nint(angles(i)), found(i)%gap, found(i)%torque(2)
  end do

  call gpubim_solve(scene, result, status, options='{"tol": 1e-8}')
  if (status /= gpubim_ok) error stop result
  torques = reshape(gpubim_numbers(result, "torques"), [3, 2])
  print '("solved torque at 45 degrees:", f10.6)', torques(2, 1)
end program
