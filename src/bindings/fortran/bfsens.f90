! The bfsens library for Fortran 2008. Generated from the C headers by `make bindings`. Do not edit.
!
! Each procedure is the C function of the same name, which include/bfsens/*.h describes. A handle is a
! type(c_ptr), a callback is given by c_funloc(), and indices start at 0.
module bfsens
  use, intrinsic :: iso_c_binding
  implicit none

  ! The kind of every count, length and index.
  integer, parameter :: bfsens_index = c_int64_t
  character(len=*), parameter :: BFSENS_MODULE_VERSION = "1.1.0"
  integer(bfsens_index), parameter :: BFSENS_MAX_TRIANGLES = 100000000
  integer(bfsens_index), parameter :: BFSENS_CORNER_ANGLE = 35

  enum, bind(c) ! bfsens_branch
    enumerator :: BFSENS_BRANCH_STABLE = 0
    enumerator :: BFSENS_BRANCH_MIRROR = 1
  end enum

  enum, bind(c) ! bfsens_bifurcation
    enumerator :: BFSENS_BIFURCATION_NONE = 0
    enumerator :: BFSENS_BIFURCATION_FOLD = 1
    enumerator :: BFSENS_BIFURCATION_PITCHFORK = 2
    enumerator :: BFSENS_BIFURCATION_HOPF = 3
  end enum

  enum, bind(c) ! bfsens_diagram_quantity
    enumerator :: BFSENS_DIAGRAM_VISCOSITY = 0
    enumerator :: BFSENS_DIAGRAM_GROWTH = 1
    enumerator :: BFSENS_DIAGRAM_FREQUENCY = 2
    enumerator :: BFSENS_DIAGRAM_GAP = 3
  end enum

  enum, bind(c) ! bfsens_status
    enumerator :: BFSENS_OK = 0
    enumerator :: BFSENS_ERROR_ARGUMENT = 1
    enumerator :: BFSENS_ERROR_MEMORY = 2
    enumerator :: BFSENS_ERROR_FILE = 3
    enumerator :: BFSENS_ERROR_FORMAT = 4
    enumerator :: BFSENS_ERROR_CONVERGENCE = 5
    enumerator :: BFSENS_ERROR_SINGULAR = 6
    enumerator :: BFSENS_ERROR_NOT_FOUND = 7
    enumerator :: BFSENS_ERROR_CANCELLED = 8
    enumerator :: BFSENS_ERROR_CALLBACK = 9
  end enum

  enum, bind(c) ! bfsens_log_level
    enumerator :: BFSENS_LOG_WARNING = 0
    enumerator :: BFSENS_LOG_INFO = 1
    enumerator :: BFSENS_LOG_DEBUG = 2
  end enum

  enum, bind(c) ! bfsens_stability_check
    enumerator :: BFSENS_STABILITY_NONE = 0
    enumerator :: BFSENS_STABILITY_QUICK = 1
    enumerator :: BFSENS_STABILITY_FULL = 2
    enumerator :: BFSENS_STABILITY_STANDARD = 3
  end enum

  enum, bind(c) ! bfsens_statistic
    enumerator :: BFSENS_STATISTIC_FACTORIZATIONS = 0
    enumerator :: BFSENS_STATISTIC_SOLVES = 1
    enumerator :: BFSENS_STATISTIC_FACTOR_SECONDS = 2
    enumerator :: BFSENS_STATISTIC_SOLVE_SECONDS = 3
  end enum

  enum, bind(c) ! bfsens_export_format
    enumerator :: BFSENS_EXPORT_STL = 0
    enumerator :: BFSENS_EXPORT_OPENFOAM = 1
    enumerator :: BFSENS_EXPORT_CSV = 2
  end enum

  enum, bind(c) ! bfsens_zero_kind
    enumerator :: BFSENS_SEPARATION = 0
    enumerator :: BFSENS_REATTACHMENT = 1
  end enum

  enum, bind(c) ! bfsens_zero_quantity
    enumerator :: BFSENS_ZERO_X = 0
    enumerator :: BFSENS_ZERO_Y = 1
    enumerator :: BFSENS_ZERO_SLOPE = 2
    enumerator :: BFSENS_ZERO_CURVATURE = 3
    enumerator :: BFSENS_ZERO_WIDTH = 4
  end enum

  enum, bind(c) ! bfsens_abscissa
    enumerator :: BFSENS_ALONG_X = 0
    enumerator :: BFSENS_ALONG_Y = 1
    enumerator :: BFSENS_ALONG_ARC = 2
  end enum

  enum, bind(c) ! bfsens_mesh_measure
    enumerator :: BFSENS_MESH_AREA = 0
    enumerator :: BFSENS_MESH_SMALLEST_ANGLE = 1
    enumerator :: BFSENS_MESH_LARGEST_ANGLE = 2
    enumerator :: BFSENS_MESH_SHORTEST_EDGE = 3
    enumerator :: BFSENS_MESH_LONGEST_EDGE = 4
    enumerator :: BFSENS_MESH_CURVED_CELLS = 5
  end enum

  enum, bind(c) ! bfsens_mark
    enumerator :: BFSENS_MARK_KEEP = 0
    enumerator :: BFSENS_MARK_BISECT = 1
    enumerator :: BFSENS_MARK_QUARTER = 2
  end enum

  enum, bind(c) ! bfsens_family
    enumerator :: BFSENS_FUNDAMENTAL_VARICOSE = 0
    enumerator :: BFSENS_FUNDAMENTAL_SINUOUS = 1
    enumerator :: BFSENS_SUBHARMONIC_VARICOSE = 2
    enumerator :: BFSENS_SUBHARMONIC_SINUOUS = 3
  end enum

  enum, bind(c) ! bfsens_parity
    enumerator :: BFSENS_EVEN = 0
    enumerator :: BFSENS_ODD = 1
  end enum

  enum, bind(c) ! bfsens_side
    enumerator :: BFSENS_DIRECT = 0
    enumerator :: BFSENS_ADJOINT = 1
  end enum

  enum, bind(c) ! bfsens_matrix
    enumerator :: BFSENS_MATRIX_OPERATOR = 0
    enumerator :: BFSENS_MATRIX_MASS = 1
    enumerator :: BFSENS_MATRIX_UNKNOWNS = 2
  end enum

  enum, bind(c) ! bfsens_goal
    enumerator :: BFSENS_MINIMIZE = 0
    enumerator :: BFSENS_MAXIMIZE = 1
  end enum

  enum, bind(c) ! bfsens_actuator
    enumerator :: BFSENS_NORMAL = 0
    enumerator :: BFSENS_TANGENTIAL = 1
    enumerator :: BFSENS_SPANWISE = 2
    enumerator :: BFSENS_VELOCITY = 3
    enumerator :: BFSENS_DEFORMATION = 4
    enumerator :: BFSENS_FORCE = 5
  end enum

  enum, bind(c) ! bfsens_eigenvalue_part
    enumerator :: BFSENS_GROWTH = 0
    enumerator :: BFSENS_FREQUENCY = 1
  end enum

  enum, bind(c) ! bfsens_map
    enumerator :: BFSENS_MAP_ADJOINT = 0
    enumerator :: BFSENS_MAP_GRADIENT = 1
    enumerator :: BFSENS_MAP_BASE_FLOW = 2
  end enum

  enum, bind(c) ! bfsens_quantity
    enumerator :: BFSENS_MEAN_SHIFT = 0
    enumerator :: BFSENS_TERM_I = 1
    enumerator :: BFSENS_TERM_II = 2
    enumerator :: BFSENS_TERM_III = 3
    enumerator :: BFSENS_TERM_WALL = 4
    enumerator :: BFSENS_FIRST_ORDER = 5
    enumerator :: BFSENS_SECOND_HARMONIC = 6
    enumerator :: BFSENS_GAIN = 7
    enumerator :: BFSENS_CONTROL_NORM = 8
    enumerator :: BFSENS_PEAK_X = 9
    enumerator :: BFSENS_PEAK_Y = 10
    enumerator :: BFSENS_BETA_SLOPE = 11
  end enum

  enum, bind(c) ! bfsens_field
    enumerator :: BFSENS_Q1 = 0
    enumerator :: BFSENS_Q2_MEAN = 1
    enumerator :: BFSENS_Q2_HARM = 2
  end enum

  enum, bind(c) ! bfsens_verdict
    enumerator :: BFSENS_VERDICT_UNCHECKED = 0
    enumerator :: BFSENS_VERDICT_STABLE = 1
    enumerator :: BFSENS_VERDICT_UNSTABLE = 2
    enumerator :: BFSENS_VERDICT_UNKNOWN = 3
  end enum

  enum, bind(c) ! bfsens_event
    enumerator :: BFSENS_EVENT_NOTE = 0
    enumerator :: BFSENS_EVENT_FLOW = 1
    enumerator :: BFSENS_EVENT_SEARCH = 2
    enumerator :: BFSENS_EVENT_POINT = 3
    enumerator :: BFSENS_EVENT_CONTROL = 4
    enumerator :: BFSENS_EVENT_FIELDS = 5
    enumerator :: BFSENS_EVENT_RESULTS = 6
    enumerator :: BFSENS_EVENT_TIME_STEP = 7
  end enum

  enum, bind(c) ! bfsens_about
    enumerator :: BFSENS_ABOUT_NAME = 0
    enumerator :: BFSENS_ABOUT_ARGUMENT = 1
    enumerator :: BFSENS_ABOUT_HELP = 2
    enumerator :: BFSENS_ABOUT_SUMMARY = 3
    enumerator :: BFSENS_ABOUT_EXAMPLE = 4
    enumerator :: BFSENS_ABOUT_DEFAULT = 5
    enumerator :: BFSENS_ABOUT_CHOICES = 6
    enumerator :: BFSENS_ABOUT_HEADING = 7
  end enum

  enum, bind(c) ! bfsens_trait
    enumerator :: BFSENS_TRAIT_SWITCH = 0
    enumerator :: BFSENS_TRAIT_REPEATS = 1
    enumerator :: BFSENS_TRAIT_LIST = 2
    enumerator :: BFSENS_TRAIT_FILE = 3
    enumerator :: BFSENS_TRAIT_FOLDER = 4
    enumerator :: BFSENS_TRAIT_PRESENTATION = 5
  end enum

  enum, bind(c) ! bfsens_transient_curve
    enumerator :: BFSENS_TRANSIENT_HISTORY = 0
    enumerator :: BFSENS_TRANSIENT_ENVELOPE = 1
  end enum

  abstract interface
    subroutine bfsens_log_fn(data, level, message) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int), value :: level
      character(kind=c_char), intent(in) :: message(*)
    end subroutine

    integer(c_int) function bfsens_progress_fn(data, stage, fraction) bind(c)
      import
      type(c_ptr), value :: data
      character(kind=c_char), intent(in) :: stage(*)
      real(c_double), value :: fraction
    end function

    integer(c_int) function bfsens_factor_fn(data, size, first, columns, starts, rows, values, is_complex, &
        factors) bind(c)
      import
      type(c_ptr), value :: data
      integer(bfsens_index), value :: size, first, columns
      integer(bfsens_index), intent(in) :: starts(*), rows(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int), value :: is_complex
      type(c_ptr), intent(out) :: factors
    end function

    integer(c_int) function bfsens_solve_fn(data, factors, transpose, x) bind(c)
      import
      type(c_ptr), value :: data, factors
      integer(c_int), value :: transpose
      real(c_double), intent(inout) :: x(*)
    end function

    subroutine bfsens_release_fn(data, factors) bind(c)
      import
      type(c_ptr), value :: data, factors
    end subroutine

    integer(c_int) function bfsens_vector_fn(data, x, y, value) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), value :: x, y
      real(c_double), intent(inout) :: value(*)
    end function

    integer(c_int) function bfsens_point_fn(data, point) bind(c)
      import
      type(c_ptr), value :: data
      integer(bfsens_index), value :: point
    end function

    integer(c_int) function bfsens_value_fn(data, state, length, value) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: length
      real(c_double), intent(out) :: value
    end function

    integer(c_int) function bfsens_state_fn(data, input, output, length) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), intent(in) :: input(*)
      real(c_double), intent(inout) :: output(*)
      integer(bfsens_index), value :: length
    end function

    integer(c_int) function bfsens_profile_fn(data, x, y, s, values) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), value :: x, y, s
      real(c_double), intent(inout) :: values(*)
    end function

    integer(c_int) function bfsens_observer_fn(data, event) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int), value :: event
    end function

    integer(c_int) function bfsens_share_fn(data, root, values, length) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int), value :: root
      real(c_double), intent(inout) :: values(*)
      integer(bfsens_index), value :: length
    end function
  end interface

  interface
    integer(c_int) function bfsens_flow_switch_branch(flow, branch, switched) bind(c)
      import
      type(c_ptr), value :: flow
      integer(c_int), value :: branch
      type(c_ptr), intent(out) :: switched
    end function

    integer(c_int) function bfsens_diagram_compute(flow, viscosity, diagram) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), value :: viscosity
      type(c_ptr), intent(out) :: diagram
    end function

    subroutine bfsens_diagram_free(diagram) bind(c)
      import
      type(c_ptr), value :: diagram
    end subroutine

    integer(bfsens_index) function bfsens_diagram_point_count(diagram) bind(c)
      import
      type(c_ptr), value :: diagram
    end function

    integer(c_int) function bfsens_diagram_branch(diagram, point) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
    end function

    integer(bfsens_index) function bfsens_diagram_previous(diagram, point) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
    end function

    integer(c_int) function bfsens_diagram_event(diagram, point) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
    end function

    integer(c_int) function bfsens_diagram_is_stable(diagram, point) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
    end function

    real(c_double) function bfsens_diagram_value(diagram, point, quantity) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
      integer(c_int), value :: quantity
    end function

    integer(c_int) function bfsens_diagram_flow(diagram, point, flow) bind(c)
      import
      type(c_ptr), value :: diagram
      integer(bfsens_index), value :: point
      type(c_ptr), intent(out) :: flow
    end function

    type(c_ptr) function bfsens_version() bind(c)
      import
    end function

    type(c_ptr) function bfsens_status_name(status) bind(c)
      import
      integer(c_int), value :: status
    end function

    integer(c_int) function bfsens_set_blas_threads(threads) bind(c)
      import
      integer(c_int), value :: threads
    end function

    integer(c_int) function bfsens_context_create(context) bind(c)
      import
      type(c_ptr), intent(out) :: context
    end function

    subroutine bfsens_context_free(context) bind(c)
      import
      type(c_ptr), value :: context
    end subroutine

    type(c_ptr) function bfsens_context_message(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    integer(c_int) function bfsens_context_set_log(context, log, data) bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: log
    end function

    integer(c_int) function bfsens_context_set_progress(context, progress, data) bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: progress
    end function

    integer(c_int) function bfsens_context_set_threads(context, threads) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: threads
    end function

    integer(c_int) function bfsens_context_set_newton_tolerance(context, tolerance) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: tolerance
    end function

    integer(c_int) function bfsens_context_set_optimum_tolerance(context, tolerance) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: tolerance
    end function

    integer(c_int) function bfsens_context_set_memory_budget(context, bytes) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: bytes
    end function

    integer(c_int) function bfsens_context_set_stability_check(context, check) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: check
    end function

    integer(c_int) function bfsens_context_set_solver(context, factor, solve, release, data, share, shares) &
        bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: factor, solve, release
      integer(c_int), value :: share, shares
    end function

    integer(bfsens_index) function bfsens_context_warning_count(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    type(c_ptr) function bfsens_context_warning(context, index) bind(c)
      import
      type(c_ptr), value :: context
      integer(bfsens_index), value :: index
    end function

    integer(c_int) function bfsens_context_clear_warnings(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    real(c_double) function bfsens_context_statistic(context, statistic) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: statistic
    end function

    integer(c_int) function bfsens_design_create(tensor, goal, design) bind(c)
      import
      type(c_ptr), value :: tensor
      integer(c_int), value :: goal
      type(c_ptr), intent(out) :: design
    end function

    subroutine bfsens_design_free(design) bind(c)
      import
      type(c_ptr), value :: design
    end subroutine

    integer(c_int) function bfsens_design_set_control_harmonics(design, harmonics) bind(c)
      import
      type(c_ptr), value :: design
      integer(c_int), value :: harmonics
    end function

    integer(c_int) function bfsens_design_set_beta_range(design, low, high) bind(c)
      import
      type(c_ptr), value :: design
      real(c_double), value :: low, high
    end function

    integer(c_int) function bfsens_design_set_harmonics(design, harmonics) bind(c)
      import
      type(c_ptr), value :: design
      integer(c_int), value :: harmonics
    end function

    integer(c_int) function bfsens_design_set_tolerance(design, tolerance) bind(c)
      import
      type(c_ptr), value :: design
      real(c_double), value :: tolerance
    end function

    integer(c_int) function bfsens_design_set_max_iterations(design, iterations) bind(c)
      import
      type(c_ptr), value :: design
      integer(c_int), value :: iterations
    end function

    integer(c_int) function bfsens_design_set_start(design, beta, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: design
      real(c_double), value :: beta
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_design_set_callback(design, callback, data) bind(c)
      import
      type(c_ptr), value :: design, data
      type(c_funptr), value :: callback
    end function

    integer(c_int) function bfsens_design_climb(design, amplitude) bind(c)
      import
      type(c_ptr), value :: design
      real(c_double), value :: amplitude
    end function

    real(c_double) function bfsens_design_amplitude(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    real(c_double) function bfsens_design_beta(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    real(c_double) function bfsens_design_change(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    real(c_double) function bfsens_design_linear_change(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    real(c_double) function bfsens_design_predicted_change(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    integer(c_int) function bfsens_design_iterations(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    integer(c_int) function bfsens_design_failed_trials(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    real(c_double) function bfsens_design_gradient_norm(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    integer(bfsens_index) function bfsens_design_size(design) bind(c)
      import
      type(c_ptr), value :: design
    end function

    integer(c_int) function bfsens_design_control(design, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: design
      real(c_double), intent(out) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_design_steady(design, steady) bind(c)
      import
      type(c_ptr), value :: design
      type(c_ptr), intent(out) :: steady
    end function

    integer(c_int) function bfsens_design_linear_steady(design, steady) bind(c)
      import
      type(c_ptr), value :: design
      type(c_ptr), intent(out) :: steady
    end function

    integer(c_int) function bfsens_import_read(context, path, velocity_name, imported) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: path(*), velocity_name(*)
      type(c_ptr), intent(out) :: imported
    end function

    subroutine bfsens_import_free(imported) bind(c)
      import
      type(c_ptr), value :: imported
    end subroutine

    integer(c_int) function bfsens_import_mesh(imported, mesh) bind(c)
      import
      type(c_ptr), value :: imported
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_import_velocity(imported, xy, xy_length, velocity, velocity_length) &
        bind(c)
      import
      type(c_ptr), value :: imported
      real(c_double), intent(in) :: xy(*)
      integer(bfsens_index), value :: xy_length, velocity_length
      real(c_double), intent(out) :: velocity(*)
    end function

    integer(c_int) function bfsens_import_flow(imported, space, conditions, converge, residual, &
        relative_change, flow) bind(c)
      import
      type(c_ptr), value :: imported, space, conditions
      integer(c_int), value :: converge
      real(c_double), intent(out) :: residual, relative_change
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_mesh_tag_places(mesh, tags, tagged) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: tags(*)
      type(c_ptr), intent(out) :: tagged
    end function

    integer(c_int) function bfsens_mesh_require_tags(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(c_int) function bfsens_control_export(control, vectors, vectors_length, beta, amplitude, format, &
        path) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: vectors(*)
      integer(bfsens_index), value :: vectors_length
      real(c_double), value :: beta, amplitude
      integer(c_int), value :: format
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_conditions_create(context, viscosity, conditions) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: viscosity
      type(c_ptr), intent(out) :: conditions
    end function

    integer(c_int) function bfsens_conditions_create_step(context, reynolds, conditions) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: reynolds
      type(c_ptr), intent(out) :: conditions
    end function

    subroutine bfsens_conditions_free(conditions) bind(c)
      import
      type(c_ptr), value :: conditions
    end subroutine

    integer(c_int) function bfsens_conditions_set_viscosity(conditions, viscosity) bind(c)
      import
      type(c_ptr), value :: conditions
      real(c_double), value :: viscosity
    end function

    integer(c_int) function bfsens_conditions_set_wall(conditions, tags) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
    end function

    integer(c_int) function bfsens_conditions_set_outflow(conditions, tags) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
    end function

    integer(c_int) function bfsens_conditions_set_pressure(conditions, tags, pressure) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
      real(c_double), value :: pressure
    end function

    integer(c_int) function bfsens_conditions_set_symmetry(conditions, tags) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
    end function

    integer(c_int) function bfsens_conditions_set_mirrors(conditions, tags) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
    end function

    integer(c_int) function bfsens_conditions_set_slip(conditions, tags) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
    end function

    integer(c_int) function bfsens_conditions_set_periodic(conditions, tags, other) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*), other(*)
    end function

    integer(c_int) function bfsens_conditions_set_plug(conditions, tags, speed) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
      real(c_double), value :: speed
    end function

    integer(c_int) function bfsens_conditions_set_table(conditions, tags, coordinate, positions, &
        positions_length, values, values_length) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
      integer(c_int), value :: coordinate
      real(c_double), intent(in) :: positions(*), values(*)
      integer(bfsens_index), value :: positions_length, values_length
    end function

    integer(c_int) function bfsens_conditions_read_table(conditions, tags, path) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*), path(*)
    end function

    integer(c_int) function bfsens_conditions_set_parabolic(conditions, tags, peak) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*)
      real(c_double), value :: peak
    end function

    integer(c_int) function bfsens_conditions_set_velocity(conditions, tags, u, v) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: tags(*), u(*), v(*)
    end function

    integer(c_int) function bfsens_conditions_set_velocity_callback(conditions, tags, velocity, data) &
        bind(c)
      import
      type(c_ptr), value :: conditions, data
      character(kind=c_char), intent(in) :: tags(*)
      type(c_funptr), value :: velocity
    end function

    integer(c_int) function bfsens_conditions_set_force(conditions, fx, fy) bind(c)
      import
      type(c_ptr), value :: conditions
      character(kind=c_char), intent(in) :: fx(*), fy(*)
    end function

    integer(c_int) function bfsens_conditions_set_force_callback(conditions, force, data) bind(c)
      import
      type(c_ptr), value :: conditions, data
      type(c_funptr), value :: force
    end function

    integer(c_int) function bfsens_flow_solve(space, conditions, guess, flow) bind(c)
      import
      type(c_ptr), value :: space, conditions, guess
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_flow_solve_step(context, reynolds, flow) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: reynolds
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_flow_adopt(space, conditions, velocity, velocity_length, polish, flow) &
        bind(c)
      import
      type(c_ptr), value :: space, conditions
      real(c_double), intent(in) :: velocity(*)
      integer(bfsens_index), value :: velocity_length
      integer(c_int), value :: polish
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_flow_adopt_callback(space, conditions, velocity, data, polish, flow) &
        bind(c)
      import
      type(c_ptr), value :: space, conditions, data
      type(c_funptr), value :: velocity
      integer(c_int), value :: polish
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_flow_refine(flow, finer) bind(c)
      import
      type(c_ptr), value :: flow
      type(c_ptr), intent(out) :: finer
    end function

    integer(c_int) function bfsens_flow_with_mirrors(flow, tags, mirrored) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: tags(*)
      type(c_ptr), intent(out) :: mirrored
    end function

    subroutine bfsens_flow_free(flow) bind(c)
      import
      type(c_ptr), value :: flow
    end subroutine

    integer(c_int) function bfsens_flow_space(flow, space) bind(c)
      import
      type(c_ptr), value :: flow
      type(c_ptr), intent(out) :: space
    end function

    integer(c_int) function bfsens_flow_conditions(flow, conditions) bind(c)
      import
      type(c_ptr), value :: flow
      type(c_ptr), intent(out) :: conditions
    end function

    real(c_double) function bfsens_flow_viscosity(flow) bind(c)
      import
      type(c_ptr), value :: flow
    end function

    real(c_double) function bfsens_flow_residual(flow) bind(c)
      import
      type(c_ptr), value :: flow
    end function

    integer(c_int) function bfsens_flow_state(flow, state, state_length) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_flow_is_wall(flow, boundary) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: boundary
    end function

    integer(c_int) function bfsens_flow_is_solid(flow, boundary) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: boundary
    end function

    integer(c_int) function bfsens_flow_force(flow, tags, force, force_length) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: tags(*)
      real(c_double), intent(out) :: force(*)
      integer(bfsens_index), value :: force_length
    end function

    integer(c_int) function bfsens_flow_torque(flow, tags, x, y, torque) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: tags(*)
      real(c_double), value :: x, y
      real(c_double), intent(out) :: torque
    end function

    integer(bfsens_index) function bfsens_flow_zero_count(flow) bind(c)
      import
      type(c_ptr), value :: flow
    end function

    type(c_ptr) function bfsens_flow_zero_wall(flow, zero) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: zero
    end function

    integer(c_int) function bfsens_flow_zero_kind(flow, zero) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: zero
    end function

    real(c_double) function bfsens_flow_zero_value(flow, zero, quantity) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: zero
      integer(c_int), value :: quantity
    end function

    integer(c_int) function bfsens_flow_find_zero(flow, kind, walls, near_x, zero) bind(c)
      import
      type(c_ptr), value :: flow
      integer(c_int), value :: kind
      character(kind=c_char), intent(in) :: walls(*)
      real(c_double), value :: near_x
      integer(bfsens_index), intent(out) :: zero
    end function

    integer(c_int) function bfsens_flow_wall_shear(flow, walls, state, state_length, samples, &
        samples_length) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: walls(*)
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length, samples_length
      real(c_double), intent(out) :: samples(*)
    end function

    integer(c_int) function bfsens_estimate_error(value, finer, finest, error, converging) bind(c)
      import
      real(c_double), value :: value, finer, finest
      real(c_double), intent(out) :: error
      integer(c_int), intent(out) :: converging
    end function

    integer(c_int) function bfsens_mesh_read(context, path, regions, mesh) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: path(*), regions(*)
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_mesh_write(mesh, path) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_flow_save(flow, path) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_flow_load(context, path, flow) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_control_read(control, path, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: control
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), intent(out) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_simulation_save(simulation, path) bind(c)
      import
      type(c_ptr), value :: simulation
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_simulation_restore(simulation, path) bind(c)
      import
      type(c_ptr), value :: simulation
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_vtu_create(space, vtu) bind(c)
      import
      type(c_ptr), value :: space
      type(c_ptr), intent(out) :: vtu
    end function

    subroutine bfsens_vtu_free(vtu) bind(c)
      import
      type(c_ptr), value :: vtu
    end subroutine

    integer(c_int) function bfsens_vtu_add_state(vtu, name, state, state_length) bind(c)
      import
      type(c_ptr), value :: vtu
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_vtu_add_scalar(vtu, name, values, values_length) bind(c)
      import
      type(c_ptr), value :: vtu
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(bfsens_index), value :: values_length
    end function

    integer(c_int) function bfsens_vtu_write(vtu, path) bind(c)
      import
      type(c_ptr), value :: vtu
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_response_write_vtu(response, amplitude, layers, path) bind(c)
      import
      type(c_ptr), value :: response
      real(c_double), value :: amplitude
      integer(c_int), value :: layers
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_steady_write_vtu(steady, layers, path) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: layers
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_simulation_write_vtu(simulation, layers, path) bind(c)
      import
      type(c_ptr), value :: simulation
      integer(c_int), value :: layers
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_mesh_create(context, xy, xy_length, triangles, triangles_length, &
        nodes_per_triangle, edges, edges_length, tags, tags_length, mesh) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), intent(in) :: xy(*)
      integer(bfsens_index), value :: xy_length, triangles_length, edges_length, tags_length
      integer(bfsens_index), intent(in) :: triangles(*), edges(*), tags(*)
      integer(c_int), value :: nodes_per_triangle
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_mesh_create_step(context, expansion_ratio, inlet_length, outlet_length, &
        density, corner_cell, mesh) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: expansion_ratio, inlet_length, outlet_length, density, corner_cell
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_mesh_cut(mesh, tags, cut) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: tags(*)
      type(c_ptr), intent(out) :: cut
    end function

    integer(c_int) function bfsens_mesh_smooth(mesh, corner_angle, tags, changed, smooth) bind(c)
      import
      type(c_ptr), value :: mesh
      real(c_double), value :: corner_angle
      character(kind=c_char), intent(in) :: tags(*)
      integer(bfsens_index), intent(out) :: changed
      type(c_ptr), intent(out) :: smooth
    end function

    integer(c_int) function bfsens_mesh_refine(mesh, marks, marks_length, pairs, pairs_length, finer) &
        bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), intent(in) :: marks(*), pairs(*)
      integer(bfsens_index), value :: marks_length, pairs_length
      type(c_ptr), intent(out) :: finer
    end function

    integer(c_int) function bfsens_mesh_refine_uniformly(mesh, density, finer) bind(c)
      import
      type(c_ptr), value :: mesh
      real(c_double), value :: density
      type(c_ptr), intent(out) :: finer
    end function

    subroutine bfsens_mesh_free(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end subroutine

    integer(c_int) function bfsens_mesh_name_boundary(mesh, tag, name) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), value :: tag
      character(kind=c_char), intent(in) :: name(*)
    end function

    integer(bfsens_index) function bfsens_mesh_node_count(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(bfsens_index) function bfsens_mesh_triangle_count(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(c_int) function bfsens_mesh_nodes_per_triangle(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(c_int) function bfsens_mesh_nodes(mesh, xy, xy_length) bind(c)
      import
      type(c_ptr), value :: mesh
      real(c_double), intent(out) :: xy(*)
      integer(bfsens_index), value :: xy_length
    end function

    integer(c_int) function bfsens_mesh_triangles(mesh, triangles, triangles_length) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), intent(out) :: triangles(*)
      integer(bfsens_index), value :: triangles_length
    end function

    real(c_double) function bfsens_mesh_value(mesh, measure) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: measure
    end function

    integer(bfsens_index) function bfsens_mesh_boundary_count(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(bfsens_index) function bfsens_mesh_boundary_tag(mesh, boundary) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), value :: boundary
    end function

    type(c_ptr) function bfsens_mesh_boundary_name(mesh, boundary) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), value :: boundary
    end function

    integer(bfsens_index) function bfsens_mesh_boundary_edge_count(mesh, boundary) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), value :: boundary
    end function

    integer(c_int) function bfsens_mesh_boundary_edges(mesh, boundary, edges, edges_length) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(bfsens_index), value :: boundary, edges_length
      integer(bfsens_index), intent(out) :: edges(*)
    end function

    type(c_ptr) function bfsens_family_name(family) bind(c)
      import
      integer(c_int), value :: family
    end function

    integer(c_int) function bfsens_steady_create(tensor, vector, vector_length, steady) bind(c)
      import
      type(c_ptr), value :: tensor
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
      type(c_ptr), intent(out) :: steady
    end function

    subroutine bfsens_steady_free(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end subroutine

    integer(c_int) function bfsens_steady_set_harmonics(steady, harmonics) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: harmonics
    end function

    integer(c_int) function bfsens_steady_solve(steady, amplitude) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: amplitude
    end function

    integer(c_int) function bfsens_steady_fold_count(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    real(c_double) function bfsens_steady_fold(steady, fold) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: fold
    end function

    real(c_double) function bfsens_steady_linear_amplitude(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    real(c_double) function bfsens_steady_largest_amplitude(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    integer(c_int) function bfsens_steady_vary(steady, beta, vector, vector_length, varied) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: beta
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
      type(c_ptr), intent(out) :: varied
    end function

    integer(c_int) function bfsens_steady_solve_from(steady, guess) bind(c)
      import
      type(c_ptr), value :: steady, guess
    end function

    integer(c_int) function bfsens_steady_control_harmonics(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    integer(c_int) function bfsens_steady_gradient(steady, change, beta_slope, gradient, gradient_length) &
        bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), intent(out) :: change, beta_slope, gradient(*)
      integer(bfsens_index), value :: gradient_length
    end function

    integer(c_int) function bfsens_steady_space(steady, space) bind(c)
      import
      type(c_ptr), value :: steady
      type(c_ptr), intent(out) :: space
    end function

    real(c_double) function bfsens_steady_beta(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    real(c_double) function bfsens_steady_amplitude(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    integer(c_int) function bfsens_steady_harmonics(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    real(c_double) function bfsens_steady_tail(steady) bind(c)
      import
      type(c_ptr), value :: steady
    end function

    integer(c_int) function bfsens_steady_change(steady, change, predicted) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), intent(out) :: change, predicted
    end function

    integer(c_int) function bfsens_steady_line(steady, z, z_length, values, values_length) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), intent(in) :: z(*)
      integer(bfsens_index), value :: z_length, values_length
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function bfsens_steady_plane(steady, z, state, state_length) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: z
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_steady_nodes(steady, z, xy, xy_length) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: z
      real(c_double), intent(out) :: xy(*)
      integer(bfsens_index), value :: xy_length
    end function

    integer(c_int) function bfsens_steady_find_departure(steady, fraction, amplitude_max, amplitude) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: fraction, amplitude_max
      real(c_double), intent(out) :: amplitude
    end function

    integer(c_int) function bfsens_steady_eigenvalues(steady, family, parity, shift_real, shift_imag, &
        eigenvalues, eigenvalues_length) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: family, parity
      real(c_double), value :: shift_real, shift_imag
      real(c_double), intent(out) :: eigenvalues(*)
      integer(bfsens_index), value :: eigenvalues_length
    end function

    integer(c_int) function bfsens_steady_search(steady, family, parity, verdict, eigenvalues, &
        eigenvalues_length) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: family, parity
      integer(c_int), intent(out) :: verdict
      real(c_double), intent(out) :: eigenvalues(*)
      integer(bfsens_index), value :: eigenvalues_length
    end function

    integer(c_int) function bfsens_steady_stability(steady, verdict, family, growth, frequency) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), intent(out) :: verdict, family
      real(c_double), intent(out) :: growth, frequency
    end function

    integer(c_int) function bfsens_steady_find_onset(steady, family, parity, omega, amplitude_max, &
        amplitude, frequency) bind(c)
      import
      type(c_ptr), value :: steady
      integer(c_int), value :: family, parity
      real(c_double), value :: omega, amplitude_max
      real(c_double), intent(out) :: amplitude, frequency
    end function

    integer(c_int) function bfsens_simulation_create(steady, amplitude, wavelengths, harmonics, time_step, &
        simulation) bind(c)
      import
      type(c_ptr), value :: steady
      real(c_double), value :: amplitude, time_step
      integer(c_int), value :: wavelengths, harmonics
      type(c_ptr), intent(out) :: simulation
    end function

    subroutine bfsens_simulation_free(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end subroutine

    integer(c_int) function bfsens_simulation_perturb(simulation, size, seed) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), value :: size
      integer(bfsens_index), value :: seed
    end function

    integer(c_int) function bfsens_simulation_add_probe(simulation, x, y, z) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), value :: x, y, z
    end function

    integer(c_int) function bfsens_simulation_advance(simulation, steps) bind(c)
      import
      type(c_ptr), value :: simulation
      integer(bfsens_index), value :: steps
    end function

    integer(c_int) function bfsens_simulation_space(simulation, space) bind(c)
      import
      type(c_ptr), value :: simulation
      type(c_ptr), intent(out) :: space
    end function

    real(c_double) function bfsens_simulation_span(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function

    integer(bfsens_index) function bfsens_simulation_step_count(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function

    real(c_double) function bfsens_simulation_time(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function

    integer(c_int) function bfsens_simulation_history(simulation, probe, values, values_length) bind(c)
      import
      type(c_ptr), value :: simulation
      integer(bfsens_index), value :: probe, values_length
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function bfsens_simulation_frequency(simulation, probe, omega) bind(c)
      import
      type(c_ptr), value :: simulation
      integer(bfsens_index), value :: probe
      real(c_double), intent(out) :: omega
    end function

    integer(c_int) function bfsens_simulation_energy(simulation, energy, energy_length) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), intent(out) :: energy(*)
      integer(bfsens_index), value :: energy_length
    end function

    real(c_double) function bfsens_simulation_time_step(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function

    real(c_double) function bfsens_simulation_tail(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function

    integer(c_int) function bfsens_simulation_change(simulation, change) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), intent(out) :: change
    end function

    integer(c_int) function bfsens_simulation_plane(simulation, z, state, state_length) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), value :: z
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_simulation_nodes(simulation, z, xy, xy_length) bind(c)
      import
      type(c_ptr), value :: simulation
      real(c_double), value :: z
      real(c_double), intent(out) :: xy(*)
      integer(bfsens_index), value :: xy_length
    end function

    integer(c_int) function bfsens_operator_create(flow, beta, parity, op) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), value :: beta
      integer(c_int), value :: parity
      type(c_ptr), intent(out) :: op
    end function

    subroutine bfsens_operator_free(op) bind(c)
      import
      type(c_ptr), value :: op
    end subroutine

    real(c_double) function bfsens_operator_beta(op) bind(c)
      import
      type(c_ptr), value :: op
    end function

    integer(bfsens_index) function bfsens_operator_unknown_count(op) bind(c)
      import
      type(c_ptr), value :: op
    end function

    integer(c_int) function bfsens_operator_apply(op, side, state, state_length, result, result_length) &
        bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int), value :: side
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    integer(c_int) function bfsens_operator_solve(op, side, load, load_length, state, state_length) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int), value :: side
      real(c_double), intent(in) :: load(*)
      integer(bfsens_index), value :: load_length, state_length
      real(c_double), intent(out) :: state(*)
    end function

    integer(bfsens_index) function bfsens_operator_entry_count(op, matrix) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int), value :: matrix
    end function

    integer(c_int) function bfsens_operator_matrix(op, matrix, starts, starts_length, rows, rows_length, &
        values, values_length) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int), value :: matrix
      integer(bfsens_index), intent(out) :: starts(*), rows(*)
      integer(bfsens_index), value :: starts_length, rows_length, values_length
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function bfsens_modes_compute(op, count, modes) bind(c)
      import
      type(c_ptr), value :: op
      integer(bfsens_index), value :: count
      type(c_ptr), intent(out) :: modes
    end function

    integer(c_int) function bfsens_modes_compute_near(op, count, shift_real, shift_imag, modes) bind(c)
      import
      type(c_ptr), value :: op
      integer(bfsens_index), value :: count
      real(c_double), value :: shift_real, shift_imag
      type(c_ptr), intent(out) :: modes
    end function

    subroutine bfsens_modes_free(modes) bind(c)
      import
      type(c_ptr), value :: modes
    end subroutine

    integer(bfsens_index) function bfsens_modes_count(modes) bind(c)
      import
      type(c_ptr), value :: modes
    end function

    real(c_double) function bfsens_modes_growth(modes, mode) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode
    end function

    real(c_double) function bfsens_modes_frequency(modes, mode) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode
    end function

    real(c_double) function bfsens_modes_residual(modes, mode) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode
    end function

    integer(c_int) function bfsens_modes_state(modes, mode, side, state, state_length) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode, state_length
      integer(c_int), value :: side
      real(c_double), intent(out) :: state(*)
    end function

    integer(c_int) function bfsens_modes_wavemaker(modes, mode, wavemaker, wavemaker_length) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode, wavemaker_length
      real(c_double), intent(out) :: wavemaker(*)
    end function

    integer(c_int) function bfsens_flow_find_onset(flow, beta_min, beta_max, parity, viscosity, beta, &
        frequency) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), value :: beta_min, beta_max
      integer(c_int), value :: parity
      real(c_double), intent(out) :: viscosity, beta, frequency
    end function

    integer(c_int) function bfsens_optimum_compute(tensor, goal, count, optimum) bind(c)
      import
      type(c_ptr), value :: tensor
      integer(c_int), value :: goal
      integer(bfsens_index), value :: count
      type(c_ptr), intent(out) :: optimum
    end function

    subroutine bfsens_optimum_free(optimum) bind(c)
      import
      type(c_ptr), value :: optimum
    end subroutine

    integer(bfsens_index) function bfsens_optimum_count(optimum) bind(c)
      import
      type(c_ptr), value :: optimum
    end function

    integer(bfsens_index) function bfsens_optimum_iterations(optimum) bind(c)
      import
      type(c_ptr), value :: optimum
    end function

    real(c_double) function bfsens_optimum_value(optimum, rank) bind(c)
      import
      type(c_ptr), value :: optimum
      integer(bfsens_index), value :: rank
    end function

    real(c_double) function bfsens_optimum_residual(optimum, rank) bind(c)
      import
      type(c_ptr), value :: optimum
      integer(bfsens_index), value :: rank
    end function

    integer(c_int) function bfsens_optimum_control(optimum, rank, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: optimum
      integer(bfsens_index), value :: rank, vector_length
      real(c_double), intent(out) :: vector(*)
    end function

    integer(c_int) function bfsens_optimum_response(optimum, rank, response) bind(c)
      import
      type(c_ptr), value :: optimum
      integer(bfsens_index), value :: rank
      type(c_ptr), intent(out) :: response
    end function

    integer(c_int) function bfsens_gain_compute(op, control, omega, gain) bind(c)
      import
      type(c_ptr), value :: op, control
      real(c_double), value :: omega
      type(c_ptr), intent(out) :: gain
    end function

    subroutine bfsens_gain_free(gain) bind(c)
      import
      type(c_ptr), value :: gain
    end subroutine

    real(c_double) function bfsens_gain_value(gain) bind(c)
      import
      type(c_ptr), value :: gain
    end function

    integer(c_int) function bfsens_gain_forcing(gain, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: gain
      real(c_double), intent(out) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_gain_response(gain, state, state_length) bind(c)
      import
      type(c_ptr), value :: gain
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_sweep_create(objective, control, parity, goal, count, sweep) bind(c)
      import
      type(c_ptr), value :: objective, control
      integer(c_int), value :: parity, goal
      integer(bfsens_index), value :: count
      type(c_ptr), intent(out) :: sweep
    end function

    subroutine bfsens_sweep_free(sweep) bind(c)
      import
      type(c_ptr), value :: sweep
    end subroutine

    integer(c_int) function bfsens_sweep_set_second_harmonic(sweep, enabled) bind(c)
      import
      type(c_ptr), value :: sweep
      integer(c_int), value :: enabled
    end function

    integer(c_int) function bfsens_sweep_set_callback(sweep, callback, data) bind(c)
      import
      type(c_ptr), value :: sweep, data
      type(c_funptr), value :: callback
    end function

    integer(c_int) function bfsens_sweep_run(sweep, betas, betas_length) bind(c)
      import
      type(c_ptr), value :: sweep
      real(c_double), intent(in) :: betas(*)
      integer(bfsens_index), value :: betas_length
    end function

    integer(c_int) function bfsens_sweep_find_best(sweep, beta_min, beta_max, point) bind(c)
      import
      type(c_ptr), value :: sweep
      real(c_double), value :: beta_min, beta_max
      integer(bfsens_index), intent(out) :: point
    end function

    integer(bfsens_index) function bfsens_sweep_count(sweep) bind(c)
      import
      type(c_ptr), value :: sweep
    end function

    real(c_double) function bfsens_sweep_beta(sweep, point) bind(c)
      import
      type(c_ptr), value :: sweep
      integer(bfsens_index), value :: point
    end function

    real(c_double) function bfsens_sweep_value(sweep, point, rank, quantity) bind(c)
      import
      type(c_ptr), value :: sweep
      integer(bfsens_index), value :: point, rank
      integer(c_int), value :: quantity
    end function

    real(c_double) function bfsens_sweep_residual(sweep, point, rank) bind(c)
      import
      type(c_ptr), value :: sweep
      integer(bfsens_index), value :: point, rank
    end function

    integer(c_int) function bfsens_sweep_control(sweep, point, rank, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: sweep
      integer(bfsens_index), value :: point, rank, vector_length
      real(c_double), intent(out) :: vector(*)
    end function

    integer(c_int) function bfsens_objective_create_reattachment(flow, walls, objective) bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: walls(*)
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_zero(flow, zero, width_factor, objective) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: zero
      real(c_double), value :: width_factor
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_length(flow, first, second, objective) bind(c)
      import
      type(c_ptr), value :: flow
      integer(bfsens_index), value :: first, second
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_bubble(flow, y, near_x, objective) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), value :: y, near_x
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_force(flow, walls, direction_x, direction_y, objective) &
        bind(c)
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: walls(*)
      real(c_double), value :: direction_x, direction_y
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_eigenvalue(modes, mode, part, objective) bind(c)
      import
      type(c_ptr), value :: modes
      integer(bfsens_index), value :: mode
      integer(c_int), value :: part
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_custom(flow, value, gradient, hessian, data, objective) &
        bind(c)
      import
      type(c_ptr), value :: flow, data
      type(c_funptr), value :: value, gradient, hessian
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_create_sum(first, first_weight, second, second_weight, &
        objective) bind(c)
      import
      type(c_ptr), value :: first, second
      real(c_double), value :: first_weight, second_weight
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_objective_carry(objective, flow, carried) bind(c)
      import
      type(c_ptr), value :: objective, flow
      type(c_ptr), intent(out) :: carried
    end function

    subroutine bfsens_objective_free(objective) bind(c)
      import
      type(c_ptr), value :: objective
    end subroutine

    real(c_double) function bfsens_objective_value(objective) bind(c)
      import
      type(c_ptr), value :: objective
    end function

    integer(c_int) function bfsens_objective_map(objective, map, state, state_length) bind(c)
      import
      type(c_ptr), value :: objective
      integer(c_int), value :: map
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_objective_taylor_test(objective, gradient_order, hessian_order) bind(c)
      import
      type(c_ptr), value :: objective
      real(c_double), intent(out) :: gradient_order, hessian_order
    end function

    integer(c_int) function bfsens_control_create(flow, actuator, walls, control) bind(c)
      import
      type(c_ptr), value :: flow
      integer(c_int), value :: actuator
      character(kind=c_char), intent(in) :: walls(*)
      type(c_ptr), intent(out) :: control
    end function

    integer(c_int) function bfsens_control_carry(control, flow, carried) bind(c)
      import
      type(c_ptr), value :: control, flow
      type(c_ptr), intent(out) :: carried
    end function

    integer(c_int) function bfsens_control_carry_vector(control, vector, vector_length, carried, result, &
        result_length) bind(c)
      import
      type(c_ptr), value :: control, carried
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    subroutine bfsens_control_free(control) bind(c)
      import
      type(c_ptr), value :: control
    end subroutine

    integer(c_int) function bfsens_control_set_window(control, x_min, x_max, y_min, y_max) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), value :: x_min, x_max, y_min, y_max
    end function

    integer(c_int) function bfsens_control_set_taper(control, length) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), value :: length
    end function

    integer(c_int) function bfsens_control_set_filter(control, x_edge, steepness) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), value :: x_edge, steepness
    end function

    integer(c_int) function bfsens_control_set_smoothing(control, length) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), value :: length
    end function

    integer(c_int) function bfsens_control_set_basis(control, shapes, shapes_length) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: shapes(*)
      integer(bfsens_index), value :: shapes_length
    end function

    integer(bfsens_index) function bfsens_control_size(control) bind(c)
      import
      type(c_ptr), value :: control
    end function

    integer(c_int) function bfsens_control_component_count(control) bind(c)
      import
      type(c_ptr), value :: control
    end function

    integer(bfsens_index) function bfsens_control_point_count(control) bind(c)
      import
      type(c_ptr), value :: control
    end function

    integer(c_int) function bfsens_control_points(control, points, points_length) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(out) :: points(*)
      integer(bfsens_index), value :: points_length
    end function

    integer(c_int) function bfsens_control_profile(control, vector, vector_length, profile, profile_length) &
        bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length, profile_length
      real(c_double), intent(out) :: profile(*)
    end function

    integer(c_int) function bfsens_control_apply_norm(control, vector, vector_length, result, result_length) &
        bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    integer(c_int) function bfsens_control_solve_norm(control, vector, vector_length, result, result_length) &
        bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    integer(c_int) function bfsens_control_project(control, profile, data, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: control, data
      type(c_funptr), value :: profile
      real(c_double), intent(out) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_control_interpolate(control, abscissa, positions, positions_length, &
        values, values_length, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: control
      integer(c_int), value :: abscissa
      real(c_double), intent(in) :: positions(*), values(*)
      integer(bfsens_index), value :: positions_length, values_length, vector_length
      real(c_double), intent(out) :: vector(*)
    end function

    integer(c_int) function bfsens_control_sensitivity(control, objective, vector, vector_length, slope) &
        bind(c)
      import
      type(c_ptr), value :: control, objective
      real(c_double), intent(out) :: vector(*), slope
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_tensor_create(op, objective, control, tensor) bind(c)
      import
      type(c_ptr), value :: op, objective, control
      type(c_ptr), intent(out) :: tensor
    end function

    integer(c_int) function bfsens_tensor_create_2d(objective, control, tensor) bind(c)
      import
      type(c_ptr), value :: objective, control
      type(c_ptr), intent(out) :: tensor
    end function

    subroutine bfsens_tensor_free(tensor) bind(c)
      import
      type(c_ptr), value :: tensor
    end subroutine

    integer(c_int) function bfsens_tensor_control(tensor, control) bind(c)
      import
      type(c_ptr), value :: tensor
      type(c_ptr), intent(out) :: control
    end function

    integer(bfsens_index) function bfsens_tensor_size(tensor) bind(c)
      import
      type(c_ptr), value :: tensor
    end function

    integer(c_int) function bfsens_tensor_apply(tensor, vector, vector_length, result, result_length) &
        bind(c)
      import
      type(c_ptr), value :: tensor
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    integer(c_int) function bfsens_tensor_matrix(tensor, matrix, matrix_length) bind(c)
      import
      type(c_ptr), value :: tensor
      real(c_double), intent(out) :: matrix(*)
      integer(bfsens_index), value :: matrix_length
    end function

    integer(c_int) function bfsens_tensor_evaluate(tensor, vector, vector_length, response) bind(c)
      import
      type(c_ptr), value :: tensor
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
      type(c_ptr), intent(out) :: response
    end function

    subroutine bfsens_response_free(response) bind(c)
      import
      type(c_ptr), value :: response
    end subroutine

    integer(c_int) function bfsens_response_space(response, space) bind(c)
      import
      type(c_ptr), value :: response
      type(c_ptr), intent(out) :: space
    end function

    real(c_double) function bfsens_response_beta(response) bind(c)
      import
      type(c_ptr), value :: response
    end function

    integer(c_int) function bfsens_response_value(response, quantity, value) bind(c)
      import
      type(c_ptr), value :: response
      integer(c_int), value :: quantity
      real(c_double), intent(out) :: value
    end function

    integer(c_int) function bfsens_response_field(response, field, state, state_length) bind(c)
      import
      type(c_ptr), value :: response
      integer(c_int), value :: field
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_response_line(response, amplitude, z, z_length, values, values_length) &
        bind(c)
      import
      type(c_ptr), value :: response
      real(c_double), value :: amplitude
      real(c_double), intent(in) :: z(*)
      integer(bfsens_index), value :: z_length, values_length
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function bfsens_response_plane(response, amplitude, z, state, state_length) bind(c)
      import
      type(c_ptr), value :: response
      real(c_double), value :: amplitude, z
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_space_create(mesh, order, space) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: order
      type(c_ptr), intent(out) :: space
    end function

    subroutine bfsens_space_free(space) bind(c)
      import
      type(c_ptr), value :: space
    end subroutine

    integer(c_int) function bfsens_space_mesh(space, mesh) bind(c)
      import
      type(c_ptr), value :: space
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_space_order(space) bind(c)
      import
      type(c_ptr), value :: space
    end function

    integer(bfsens_index) function bfsens_space_node_count(space) bind(c)
      import
      type(c_ptr), value :: space
    end function

    integer(bfsens_index) function bfsens_space_pressure_count(space) bind(c)
      import
      type(c_ptr), value :: space
    end function

    integer(bfsens_index) function bfsens_space_size(space) bind(c)
      import
      type(c_ptr), value :: space
    end function

    integer(c_int) function bfsens_space_nodes(space, xy, xy_length) bind(c)
      import
      type(c_ptr), value :: space
      real(c_double), intent(out) :: xy(*)
      integer(bfsens_index), value :: xy_length
    end function

    integer(c_int) function bfsens_space_pressure_nodes(space, xy, xy_length) bind(c)
      import
      type(c_ptr), value :: space
      real(c_double), intent(out) :: xy(*)
      integer(bfsens_index), value :: xy_length
    end function

    integer(c_int) function bfsens_space_cells(space, cells, cells_length) bind(c)
      import
      type(c_ptr), value :: space
      integer(bfsens_index), intent(out) :: cells(*)
      integer(bfsens_index), value :: cells_length
    end function

    integer(c_int) function bfsens_space_linear_cells(space, cells, cells_length) bind(c)
      import
      type(c_ptr), value :: space
      integer(bfsens_index), intent(out) :: cells(*)
      integer(bfsens_index), value :: cells_length
    end function

    integer(c_int) function bfsens_space_nodal_pressure(space, state, state_length, pressure, &
        pressure_length) bind(c)
      import
      type(c_ptr), value :: space
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length, pressure_length
      real(c_double), intent(out) :: pressure(*)
    end function

    integer(c_int) function bfsens_space_probe(space, state, state_length, xy, xy_length, values, &
        values_length) bind(c)
      import
      type(c_ptr), value :: space
      real(c_double), intent(in) :: state(*), xy(*)
      integer(bfsens_index), value :: state_length, xy_length, values_length
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function bfsens_space_interpolate(space, state, state_length, target, result, &
        result_length) bind(c)
      import
      type(c_ptr), value :: space, target
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    integer(c_int) function bfsens_space_apply_mass(space, state, state_length, result, result_length) &
        bind(c)
      import
      type(c_ptr), value :: space
      real(c_double), intent(in) :: state(*)
      integer(bfsens_index), value :: state_length, result_length
      real(c_double), intent(out) :: result(*)
    end function

    type(c_ptr) function bfsens_verdict_name(verdict) bind(c)
      import
      integer(c_int), value :: verdict
    end function

    integer(c_int) function bfsens_stability_compute(flow, betas, betas_length, check, stability) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), intent(in) :: betas(*)
      integer(bfsens_index), value :: betas_length
      integer(c_int), value :: check
      type(c_ptr), intent(out) :: stability
    end function

    subroutine bfsens_stability_free(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end subroutine

    integer(c_int) function bfsens_stability_warn(stability, intended, mode) bind(c)
      import
      type(c_ptr), value :: stability, intended
      integer(bfsens_index), value :: mode
    end function

    integer(c_int) function bfsens_stability_verdict(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    real(c_double) function bfsens_stability_growth(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    real(c_double) function bfsens_stability_frequency(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    real(c_double) function bfsens_stability_beta(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    integer(c_int) function bfsens_stability_parity(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    integer(bfsens_index) function bfsens_stability_beta_count(stability) bind(c)
      import
      type(c_ptr), value :: stability
    end function

    integer(c_int) function bfsens_stability_betas(stability, betas, betas_length) bind(c)
      import
      type(c_ptr), value :: stability
      real(c_double), intent(out) :: betas(*)
      integer(bfsens_index), value :: betas_length
    end function

    integer(bfsens_index) function bfsens_modes_unstable_count(modes) bind(c)
      import
      type(c_ptr), value :: modes
    end function

    integer(c_int) function bfsens_modes_uncleared(modes, is_left, patch, patch_length) bind(c)
      import
      type(c_ptr), value :: modes
      integer(c_int), intent(out) :: is_left
      real(c_double), intent(out) :: patch(*)
      integer(bfsens_index), value :: patch_length
    end function

    integer(c_int) function bfsens_flow_search_onset(flow, beta_min, beta_max, parity, shift, shift_length, &
        viscosity, beta, frequency) bind(c)
      import
      type(c_ptr), value :: flow
      real(c_double), value :: beta_min, beta_max
      integer(c_int), value :: parity
      real(c_double), intent(in) :: shift(*)
      integer(bfsens_index), value :: shift_length
      real(c_double), intent(out) :: viscosity, beta, frequency
    end function

    integer(c_int) function bfsens_study_create(context, kind, study) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), intent(out) :: study
    end function

    subroutine bfsens_study_free(study) bind(c)
      import
      type(c_ptr), value :: study
    end subroutine

    integer(c_int) function bfsens_study_set(study, name, text) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*), text(*)
    end function

    integer(c_int) function bfsens_study_set_number(study, name, value) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int) function bfsens_study_set_numbers(study, name, values, values_length) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(bfsens_index), value :: values_length
    end function

    integer(c_int) function bfsens_study_set_mesh(study, mesh) bind(c)
      import
      type(c_ptr), value :: study, mesh
    end function

    integer(c_int) function bfsens_study_set_flow(study, flow) bind(c)
      import
      type(c_ptr), value :: study, flow
    end function

    integer(c_int) function bfsens_study_set_objective(study, objective) bind(c)
      import
      type(c_ptr), value :: study, objective
    end function

    integer(c_int) function bfsens_study_set_control(study, control) bind(c)
      import
      type(c_ptr), value :: study, control
    end function

    integer(c_int) function bfsens_study_set_vector(study, vector, vector_length) bind(c)
      import
      type(c_ptr), value :: study
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
    end function

    integer(c_int) function bfsens_study_is_set(study, name) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
    end function

    type(c_ptr) function bfsens_study_setting(study, name) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
    end function

    real(c_double) function bfsens_study_setting_number(study, name, index) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      integer(bfsens_index), value :: index
    end function

    integer(c_int) function bfsens_study_set_observer(study, observer, data) bind(c)
      import
      type(c_ptr), value :: study, data
      type(c_funptr), value :: observer
    end function

    integer(bfsens_index) function bfsens_study_point_count(study) bind(c)
      import
      type(c_ptr), value :: study
    end function

    integer(c_int) function bfsens_study_set_group(study, rank, size, spread, share, data) bind(c)
      import
      type(c_ptr), value :: study, data
      integer(c_int), value :: rank, size, spread
      type(c_funptr), value :: share
    end function

    integer(c_int) function bfsens_study_check(study) bind(c)
      import
      type(c_ptr), value :: study
    end function

    integer(c_int) function bfsens_study_run(study) bind(c)
      import
      type(c_ptr), value :: study
    end function

    real(c_double) function bfsens_study_number(study, path) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*)
    end function

    type(c_ptr) function bfsens_study_text(study, path) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(bfsens_index) function bfsens_study_length(study, path) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function bfsens_study_numbers(study, path, item, values, values_length) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*), item(*)
      real(c_double), intent(out) :: values(*)
      integer(bfsens_index), value :: values_length
    end function

    type(c_ptr) function bfsens_study_json(study, path, details) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: details
    end function

    integer(c_int) function bfsens_study_mesh(study, mesh) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: mesh
    end function

    integer(c_int) function bfsens_study_flow(study, flow) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: flow
    end function

    integer(c_int) function bfsens_study_objective(study, objective) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: objective
    end function

    integer(c_int) function bfsens_study_control(study, control) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: control
    end function

    integer(c_int) function bfsens_study_response(study, response) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: response
    end function

    integer(c_int) function bfsens_study_modes(study, modes) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: modes
    end function

    integer(c_int) function bfsens_study_gain(study, gain) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: gain
    end function

    integer(c_int) function bfsens_study_transient(study, transient) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: transient
    end function

    integer(c_int) function bfsens_study_diagram(study, diagram) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: diagram
    end function

    integer(c_int) function bfsens_study_steady(study, steady) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: steady
    end function

    integer(c_int) function bfsens_study_simulation(study, simulation) bind(c)
      import
      type(c_ptr), value :: study
      type(c_ptr), intent(out) :: simulation
    end function

    integer(c_int) function bfsens_study_field_size(study, name, size) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      integer(bfsens_index), intent(out) :: size
    end function

    integer(c_int) function bfsens_study_field(study, name, values, values_length) bind(c)
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: values(*)
      integer(bfsens_index), value :: values_length
    end function

    integer(c_int) function bfsens_control_write(control, vector, vector_length, path) bind(c)
      import
      type(c_ptr), value :: control
      real(c_double), intent(in) :: vector(*)
      integer(bfsens_index), value :: vector_length
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(bfsens_index) function bfsens_kind_count() bind(c)
      import
    end function

    integer(bfsens_index) function bfsens_kind_find(name, nearest) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: nearest
    end function

    type(c_ptr) function bfsens_kind_text(kind, about) bind(c)
      import
      integer(bfsens_index), value :: kind
      integer(c_int), value :: about
    end function

    integer(c_int) function bfsens_kind_takes(kind, setting) bind(c)
      import
      integer(bfsens_index), value :: kind, setting
    end function

    integer(bfsens_index) function bfsens_setting_count() bind(c)
      import
    end function

    integer(bfsens_index) function bfsens_setting_find(name, nearest) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: nearest
    end function

    type(c_ptr) function bfsens_setting_text(setting, about) bind(c)
      import
      integer(bfsens_index), value :: setting
      integer(c_int), value :: about
    end function

    integer(c_int) function bfsens_setting_has(setting, trait) bind(c)
      import
      integer(bfsens_index), value :: setting
      integer(c_int), value :: trait
    end function

    integer(c_int) function bfsens_transient_compute(op, time, transient) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), value :: time
      type(c_ptr), intent(out) :: transient
    end function

    integer(c_int) function bfsens_transient_compute_best(op, transient) bind(c)
      import
      type(c_ptr), value :: op
      type(c_ptr), intent(out) :: transient
    end function

    subroutine bfsens_transient_free(transient) bind(c)
      import
      type(c_ptr), value :: transient
    end subroutine

    real(c_double) function bfsens_transient_time(transient) bind(c)
      import
      type(c_ptr), value :: transient
    end function

    real(c_double) function bfsens_transient_energy_growth(transient) bind(c)
      import
      type(c_ptr), value :: transient
    end function

    real(c_double) function bfsens_transient_time_step_error(transient) bind(c)
      import
      type(c_ptr), value :: transient
    end function

    integer(c_int) function bfsens_transient_disturbance(transient, state, state_length) bind(c)
      import
      type(c_ptr), value :: transient
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(c_int) function bfsens_transient_outcome(transient, state, state_length) bind(c)
      import
      type(c_ptr), value :: transient
      real(c_double), intent(out) :: state(*)
      integer(bfsens_index), value :: state_length
    end function

    integer(bfsens_index) function bfsens_transient_point_count(transient, curve) bind(c)
      import
      type(c_ptr), value :: transient
      integer(c_int), value :: curve
    end function

    integer(c_int) function bfsens_transient_points(transient, curve, points, points_length) bind(c)
      import
      type(c_ptr), value :: transient
      integer(c_int), value :: curve
      real(c_double), intent(out) :: points(*)
      integer(bfsens_index), value :: points_length
    end function
  end interface

  ! A string that the library returns, or passes to a callback, as a Fortran string.
  interface bfsens_f_string
    module procedure string_at, string_of
  end interface
  private :: string_at, string_of

contains

  ! A Fortran string as the library takes it: without its trailing blanks, and ended by a null.
  pure function bfsens_c_string(text) result(string)
    character(len=*), intent(in) :: text
    character(kind=c_char, len=len_trim(text) + 1) :: string

    string = trim(text) // c_null_char
  end function

  function string_at(address) result(string)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable :: string
    character(kind=c_char), pointer, contiguous :: text(:)

    string = ""
    if (.not. c_associated(address)) return
    call c_f_pointer(address, text, [huge(0)])
    string = string_of(text)
  end function

  pure function string_of(text) result(string)
    character(kind=c_char), intent(in) :: text(*)
    character(len=:), allocatable :: string
    integer :: length

    length = 0
    do while (text(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: string)
    if (length > 0) string = transfer(text(:length), string)
  end function
end module
