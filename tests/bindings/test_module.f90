! Each way in which a value crosses between Fortran and the library, on a channel whose exact flow is known.
module callbacks
  use bfsens
  implicit none

  type :: record
    integer :: lines = 0
    character(len=200) :: stage = ""
  end type

contains

  integer(c_int) function poiseuille(data, x, y, value) bind(c)
    type(c_ptr), value :: data
    real(c_double), value :: x, y
    real(c_double), intent(inout) :: value(*)
    real(c_double), pointer :: peak

    call c_f_pointer(data, peak)
    value(1:2) = [4 * peak * y * (1 - y), 0d0]
    poiseuille = merge(0, 1, abs(x) < 1d-12)
  end function

  subroutine count_lines(data, level, message) bind(c)
    type(c_ptr), value :: data
    integer(c_int), value :: level
    character(kind=c_char), intent(in) :: message(*)
    type(record), pointer :: seen

    call c_f_pointer(data, seen)
    if (level /= BFSENS_LOG_WARNING .and. len(bfsens_f_string(message)) > 0) seen%lines = seen%lines + 1
  end subroutine

  integer(c_int) function cancel(data, stage, fraction) bind(c)
    type(c_ptr), value :: data
    character(kind=c_char), intent(in) :: stage(*)
    real(c_double), value :: fraction
    type(record), pointer :: seen

    call c_f_pointer(data, seen)
    seen%stage = bfsens_f_string(stage)
    cancel = merge(1, 0, fraction >= 0 .and. fraction <= 1)
  end function
end module

program test_module
  use callbacks
  implicit none

  ! Assigning to these makes the compiler check each callback against its interface.
  procedure(bfsens_vector_fn), pointer :: velocity
  procedure(bfsens_log_fn), pointer :: on_log
  procedure(bfsens_progress_fn), pointer :: on_progress
  integer(bfsens_index), parameter :: triangles(3, 4) = reshape([0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4], [3, 4])
  integer(bfsens_index), parameter :: edges(2, 4) = reshape([3, 0, 1, 2, 0, 1, 2, 3], [2, 4])
  integer(bfsens_index), parameter :: tags(4) = [1, 2, 3, 3], none(0) = 0, zero = 0
  real(c_double), parameter :: xy(2, 5) = reshape([0d0, 0d0, 2d0, 0d0, 2d0, 1d0, 0d0, 1d0, 1d0, 0.5d0], [2, 5])
  type(c_ptr) :: context, mesh, space, conditions, flow
  type(record), target :: seen
  real(c_double), target :: peak = 1.5d0
  real(c_double), allocatable :: state(:)
  real(c_double) :: values(4), error
  integer(bfsens_index) :: index_of_zero
  integer(c_int) :: converging
  character(len=20) :: padded = "walls"

  velocity => poiseuille
  on_log => count_lines
  on_progress => cancel

  call expect(bfsens_f_string(bfsens_version()) == BFSENS_MODULE_VERSION, "the version")
  call expect(len(bfsens_f_string(c_null_ptr)) == 0, "a null string")
  call expect(len(bfsens_f_string([c_null_char])) == 0 .and. bfsens_c_string("") == c_null_char, "an empty string")
  call check(bfsens_context_create(context))
  call check(bfsens_context_set_log(context, c_funloc(on_log), c_loc(seen)))

  call check(bfsens_mesh_create(context, xy, 10_bfsens_index, triangles, 12_bfsens_index, 3, none, zero, none, &
                                zero, mesh))
  call expect(bfsens_f_string(bfsens_mesh_boundary_name(mesh, zero)) == "untagged", "empty arrays for NULL")
  call bfsens_mesh_free(mesh)
  call check(bfsens_mesh_create(context, xy, 10_bfsens_index, triangles, 12_bfsens_index, 3, edges, &
                                8_bfsens_index, tags, 4_bfsens_index, mesh))
  call expect(abs(bfsens_mesh_value(mesh, BFSENS_MESH_AREA) - 2) < 1d-12, "an enum in, a real out")
  call check(bfsens_mesh_name_boundary(mesh, tags(3), bfsens_c_string(padded)))
  call expect(len(bfsens_f_string(bfsens_mesh_boundary_name(mesh, 2_bfsens_index))) == 5, "trailing blanks")

  call expect(bfsens_space_create(mesh, 99, space) == BFSENS_ERROR_ARGUMENT, "a status")
  call expect(index(bfsens_f_string(bfsens_context_message(context)), "99") > 0, "its message")
  call expect(.not. c_associated(space), "no handle after a failure")
  call check(bfsens_space_create(mesh, 3, space))

  call check(bfsens_conditions_create(context, 0.1d0, conditions))
  call check(bfsens_conditions_set_velocity_callback(conditions, bfsens_c_string("1"), c_funloc(velocity), &
                                                     c_loc(peak)))
  call check(bfsens_conditions_set_outflow(conditions, bfsens_c_string("2")))
  call check(bfsens_conditions_set_wall(conditions, bfsens_c_string(padded)))

  call check(bfsens_context_set_progress(context, c_funloc(on_progress), c_loc(seen)))
  call expect(bfsens_flow_solve(space, conditions, c_null_ptr, flow) == BFSENS_ERROR_CANCELLED, "cancelling")
  call expect(len_trim(seen%stage) > 0, "the name of the stage")
  call check(bfsens_context_set_progress(context, c_null_funptr, c_null_ptr))
  call check(bfsens_flow_solve(space, conditions, c_null_ptr, flow))
  call expect(seen%lines > 0, "the log")

  ! u = 4 peak y (1 - y), and p = 8 nu peak (2 - x).
  allocate (state(bfsens_space_size(space)))
  call check(bfsens_flow_state(flow, state, size(state, kind=bfsens_index)))
  call check(bfsens_space_probe(space, state, size(state, kind=bfsens_index), [0.5d0, 0.25d0], 2_bfsens_index, &
                                values, 4_bfsens_index))
  call expect(maxval(abs(values - peak * [0.75d0, 0d0, 0d0, 1.2d0])) < 1d-8, "the flow")

  call expect(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, bfsens_c_string(""), 1d0, index_of_zero) &
              == BFSENS_ERROR_NOT_FOUND, "an empty string for NULL")
  call check(bfsens_estimate_error(1.1d0, 1.001d0, 1.00001d0, error, converging))
  call expect(abs(error - 0.1d0) < 0.05d0 .and. converging == 1, "scalar outputs")

  call bfsens_context_free(context)
  call bfsens_mesh_free(mesh)
  call bfsens_space_free(space)
  call bfsens_conditions_free(conditions)
  call bfsens_flow_free(flow)
  print "(a)", "The Fortran module passed."

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what

    if (holds) return
    print "(2a)", "Failed: ", what
    error stop 1
  end subroutine

  subroutine check(status)
    integer(c_int), intent(in) :: status

    call expect(status == BFSENS_OK, bfsens_f_string(bfsens_context_message(context)))
  end subroutine
end program
