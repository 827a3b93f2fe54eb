! A whole analysis, with the command's defaults, checks and warnings: this is
! `bfsens optimize --re 100 --wall upper --beta 1,2 --outlet-length 15 --refine 0.5`.
program study_example
  use, intrinsic :: iso_fortran_env, only: error_unit
  use bfsens
  implicit none

  real(c_double), parameter :: betas(2) = [1d0, 2d0]
  real(c_double) :: shifts(size(betas))
  type(c_ptr) :: context, study
  integer(bfsens_index) :: i

  call check(bfsens_context_create(context))
  call check(bfsens_set_blas_threads(1))
  call check(bfsens_study_create(context, bfsens_c_string("optimize"), study))
  call check(bfsens_study_set(study, bfsens_c_string("wall"), bfsens_c_string("upper")))
  call check(bfsens_study_set(study, bfsens_c_string("outlet-length"), bfsens_c_string("15")))
  call check(bfsens_study_set(study, bfsens_c_string("refine"), bfsens_c_string("0.5")))
  call check(bfsens_study_set_number(study, bfsens_c_string("re"), 100d0))
  call check(bfsens_study_set_numbers(study, bfsens_c_string("beta"), betas, size(betas, kind=bfsens_index)))
  call check(bfsens_study_run(study))

  do i = 0, bfsens_context_warning_count(context) - 1
    print "(2a)", "warning: ", bfsens_f_string(bfsens_context_warning(context, i))
  end do
  print "(2a)", "The flow is ", &
    bfsens_f_string(bfsens_study_text(study, bfsens_c_string("flow/stability/verdict")))
  call check(bfsens_study_numbers(study, bfsens_c_string("results"), bfsens_c_string("mean_shift"), &
                                  shifts, size(shifts, kind=bfsens_index)))
  print "(a, f3.1, a, es17.10)", ("beta ", betas(i), ": mean shift = ", shifts(i), i = 1, size(betas))

  call bfsens_study_free(study)
  call bfsens_context_free(context)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status

    if (status == BFSENS_OK) return
    write (error_unit, "(a)") bfsens_f_string(bfsens_context_message(context))
    error stop 1
  end subroutine
end program
