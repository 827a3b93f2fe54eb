! The spanwise-periodic blowing on the upper wall of a step that best shortens its bubble, at Re = 500.
program optimal_blowing
  use, intrinsic :: iso_fortran_env, only: error_unit
  use bfsens
  implicit none

  integer(bfsens_index), parameter :: one_control = 1, best = 0
  type(c_ptr) :: context, flow, reattachment, blowing, op, tensor, optimum
  real(c_double), allocatable :: points(:, :), profile(:)

  call check(bfsens_context_create(context))
  call check(bfsens_set_blas_threads(1))
  call check(bfsens_flow_solve_step(context, 500d0, flow))
  call check(bfsens_objective_create_reattachment(flow, bfsens_c_string("lower"), reattachment))
  call check(bfsens_control_create(flow, BFSENS_NORMAL, bfsens_c_string("upper"), blowing))

  call check(bfsens_operator_create(flow, 0.6d0, BFSENS_EVEN, op))
  call check(bfsens_tensor_create(op, reattachment, blowing, tensor))
  call check(bfsens_optimum_compute(tensor, BFSENS_MINIMIZE, one_control, optimum))

  allocate (points(3, bfsens_control_point_count(blowing)), profile(bfsens_control_size(blowing)))
  call check(bfsens_control_points(blowing, points, size(points, kind=bfsens_index)))
  call check(bfsens_optimum_control(optimum, best, profile, size(profile, kind=bfsens_index)))
  print "(a, f0.3)", "reattachment at x = ", bfsens_objective_value(reattachment)
  print "(a, i0, a)", "mean shift = ", nint(bfsens_optimum_value(optimum, best)), " eps^2"
  print "(a, f0.2)", "strongest blowing at x = ", points(1, maxloc(profile, dim=1))

  call bfsens_optimum_free(optimum)
  call bfsens_tensor_free(tensor)
  call bfsens_operator_free(op)
  call bfsens_control_free(blowing)
  call bfsens_objective_free(reattachment)
  call bfsens_flow_free(flow)
  call bfsens_context_free(context)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status

    if (status == BFSENS_OK) return
    write (error_unit, "(a)") bfsens_f_string(bfsens_context_message(context))
    error stop 1
  end subroutine
end program
