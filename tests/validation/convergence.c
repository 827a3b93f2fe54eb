/* How results depend on the mesh: at the singular corner, and everywhere. */
#include "remesh.h"
#include "validation.h"

enum { CELL_COUNT = 5 };
static const double CELLS[CELL_COUNT] = {0.04, 0.01, 0.0025, 0.0006, 0.00015};

/* The references have quadratic elements, so at one cell size ours resolve more of the corner. A row takes
 * the tolerance of its optimal control from the cell on at which its reference has settled within that. */
typedef struct corner_row {
  const char *name;
  const step_control *kind;
  double shifts[CELL_COUNT]; /* 0 where there is no reference */
  double percent;
  int first_checked;
  bool pinned; /* the corner node is held at 0 */
} corner_row;

static const step_control TANGENTIAL = {.walls = "upstream", .actuator = BFSENS_TANGENTIAL};

static const corner_row CORNER_ROWS[] = {
    {"Normal", &STEP_UPSTREAM_BLOWING, {-56760, -58140, -58530, -58800, -58950}, 5, 0, false},
    {"Normal, corner node at 0",
     &STEP_UPSTREAM_BLOWING,
     {-52700, -54390, -55560, -56420, -57010},
     5,
     1,
     true},
    {"Normal, taper 0.1", &STEP_TAPERED_BLOWING, {-41540, 0, -40630, -40580, -40610}, 1, 2, false},
    {"Tangential", &TANGENTIAL, {-1289, -1897, -2414, -2634, -2653}, 0, CELL_COUNT, false},
    {"Deformation", &STEP_DEFORMATION, {-21620, -3562, -3568, -3568, -3561}, 3, 1, false}};

/* A basis of every point but the last, which is the corner. */
static bfsens_status pin_corner(bfsens_control *control) {
  SCRATCH(scratch);
  const bfsens_index points = bfsens_control_point_count(control);
  double *shapes = NEW(&scratch, double, (points - 1) * points);
  for (bfsens_index i = 0; i < points - 1; i++)
    shapes[i * points + i] = 1;
  return bfsens_control_set_basis(control, shapes, (points - 1) * points);
}

static bfsens_status corner_shift(const step_case *step, bfsens_operator *op, const corner_row *row,
                                  double *shift) {
  HANDLE(control, control);
  HANDLE(tensor, tensor);
  HANDLE(optimum, optimum);
  TRY(step_control_create(step, row->kind, &control));
  if (row->pinned)
    TRY(pin_corner(control));
  TRY(bfsens_tensor_create(op, step->objective, control, &tensor));
  TRY(bfsens_optimum_compute(tensor, BFSENS_MINIMIZE, 1, &optimum));
  *shift = bfsens_optimum_value(optimum, 0);
  return BFSENS_OK;
}

bfsens_status validate_corner(validation *v) {
  double shifts[COUNT_OF(CORNER_ROWS)][CELL_COUNT];
  for (int cell = 0; cell < CELL_COUNT; cell++) {
    STEP_CASE(step);
    HANDLE(operator, op);
    const step_setup setup = {.context = v->defaults.context, .corner_cell = CELLS[cell]};
    TRY(step_solve(&setup, 500, v->base.flow, &step));
    TRY(bfsens_operator_create(step.flow, 1, BFSENS_EVEN, &op));
    for (bfsens_index i = 0; i < COUNT_OF(CORNER_ROWS); i++)
      TRY(corner_shift(&step, op, &CORNER_ROWS[i], &shifts[i][cell]));
  }
  for (bfsens_index i = 0; i < COUNT_OF(CORNER_ROWS); i++)
    for (int cell = 0; cell < CELL_COUNT; cell++) {
      const corner_row *row = &CORNER_ROWS[i];
      const tolerance allowed = {cell >= row->first_checked ? RELATIVE : UNCHECKED, row->percent};
      if (row->shifts[cell] != 0)
        check(v, shifts[i][cell], row->shifts[cell], allowed, "%s; corner cell %g", row->name, CELLS[cell]);
    }
  return BFSENS_OK;
}

/* The optimal shape, with cells of this size where the filter falls from 1 to 0; 0 leaves the mesh alone. */
static bfsens_status resolved_shape(validation *v, step_case *step, int order, double size,
                                    step_optimum *optimum) {
  const step_setup setup = {.context = v->defaults.context, .order = order};
  HANDLE(mesh, mesh);
  TRY(step_mesh(&setup, &mesh));
  if (size > 0)
    TRY(mesh_refine_near(setup.context, -0.035, -0.015, size, &mesh));
  TRY(step_solve_on(&setup, mesh, 500, step->flow ? step->flow : v->base.flow, step));
  return step_optimize(step, &STEP_DEFORMATION, NULL, 1.1, optimum);
}

/* What the steady 3D flow on the deformed domain adds to X2mean. It does not use the wall term's formula. */
static bfsens_status mapped_wall_term(const step_optimum *optimum, double *wall) {
  const double amplitude = 1e-4;
  HANDLE(steady, steady);
  double change = NAN;
  double predicted = NAN;
  TRY(bfsens_steady_create(optimum->tensor, optimum->vector, optimum->size, &steady));
  TRY(bfsens_steady_solve(steady, amplitude));
  TRY(bfsens_steady_change(steady, &change, &predicted));
  *wall = change / (amplitude * amplitude) - optimum->shift;
  return BFSENS_OK;
}

/* No reference is converged here, so each mesh is compared with the finest. */
bfsens_status validate_wall_term(validation *v) {
  static const double sizes[] = {0, 0.008, 0.004, 0.002};
  enum { COUNT = COUNT_OF(sizes) };
  STEP_CASE(step);
  double shifts[COUNT + 1];
  double walls[COUNT + 1];
  double mapped = NAN;
  for (int i = 0; i <= COUNT; i++) {
    STEP_OPTIMUM(optimum);
    TRY(resolved_shape(v, &step, i < COUNT ? 4 : 5, i < COUNT ? sizes[i] : 0.001, &optimum));
    TRY(bfsens_response_value(optimum.response, BFSENS_TERM_WALL, &walls[i]));
    shifts[i] = optimum.shift;
    if (i == COUNT - 1)
      TRY(mapped_wall_term(&optimum, &mapped));
  }
  check(v, shifts[0], shifts[COUNT], PERCENT(3), "X2mean on the default mesh [F]");
  check(v, walls[0], walls[COUNT], INFORMATION, "Wall term on the default mesh [F]");
  for (int i = 1; i < COUNT; i++)
    check(v, walls[i], walls[COUNT], i == COUNT - 1 ? PERCENT(1) : INFORMATION,
          "Wall term with cells of %g at the filter [F]", sizes[i]);
  check(v, mapped, walls[COUNT], PERCENT(5),
        "Wall term from the 3D flow on the deformed domain, ε = 0.0001 [F]");
  return BFSENS_OK;
}

typedef struct upper_optimum {
  double shift, second, third; /* X2mean, and its terms II and III */
} upper_optimum;

static bfsens_status optimize_upper(const step_case *step, upper_optimum *result) {
  STEP_OPTIMUM(optimum);
  TRY(step_optimize(step, &STEP_UPPER_BLOWING, NULL, 0.6, &optimum));
  result->shift = optimum.shift;
  TRY(bfsens_response_value(optimum.response, BFSENS_TERM_II, &result->second));
  return bfsens_response_value(optimum.response, BFSENS_TERM_III, &result->third);
}

/* Replaces a case, or fills an empty one, with elements of the order after that of `flow`. */
static bfsens_status raise_order(const bfsens_flow *flow, step_case *step) {
  bfsens_flow *finer = NULL;
  TRY(bfsens_flow_refine(flow, &finer));
  step_case_free(step);
  step->flow = finer;
  return bfsens_objective_create_reattachment(finer, "lower", &step->objective);
}

/* `truth` comes from a discretisation that the estimate does not use. */
static bfsens_status check_estimate(validation *v, const step_case *step, double shift, double truth,
                                    bool resolved) {
  STEP_CASE(finer);
  upper_optimum refined[2];
  for (int i = 0; i < 2; i++) {
    TRY(raise_order(i == 0 ? step->flow : finer.flow, &finer));
    TRY(optimize_upper(&finer, &refined[i]));
  }
  double estimate = NAN;
  int converging = 0;
  TRY(bfsens_estimate_error(shift, refined[0].shift, refined[1].shift, &estimate, &converging));
  check(v, estimate, fabs(shift - truth), (tolerance){FACTOR, 3},
        "Estimated error of the `upper` optimum, against the true one [F]");
  if (resolved)
    check(v, converging, 1, WITHIN(0), "The estimate says that it converges");
  return BFSENS_OK;
}

/* The error of a coarse optimum, with the default one as the truth. On this mesh, orders 3 to 5 still swing
 * by 2 %, so the estimate rightly does not call them converging. */
static bfsens_status check_coarse_estimate(validation *v, double truth) {
  STEP_CASE(coarse);
  upper_optimum optimum;
  TRY(step_solve(&(step_setup){.context = v->defaults.context, .order = 3, .density = 0.5}, 500, v->base.flow,
                 &coarse));
  TRY(optimize_upper(&coarse, &optimum));
  return check_estimate(v, &coarse, optimum.shift, truth, false);
}

bfsens_status validate_refinement(validation *v) {
  upper_optimum usual;
  upper_optimum refined;
  TRY(optimize_upper(&v->base, &usual));
  if (v->quick)
    return check_coarse_estimate(v, usual.shift);

  STEP_CASE(fine);
  TRY(step_solve(&(step_setup){.context = v->defaults.context, .density = 2}, 500, v->base.flow, &fine));
  TRY(optimize_upper(&fine, &refined));
  check(v, fine.reattachment, v->base.reattachment, PERCENT(0.05),
        "Reattachment with `--refine 2`, against 1");
  check(v, refined.shift, usual.shift, PERCENT(0.5), "`upper` optimum with `--refine 2`, against 1");

  const step_setup finest = {.context = v->defaults.context, .order = 5, .density = 2, .corner_cell = 1e-5};
  TRY(step_solve(&finest, 500, fine.flow, &fine));
  TRY(optimize_upper(&fine, &refined));
  check(v, v->base.reattachment, fine.reattachment, PERCENT(0.05), "Reattachment [F]");
  check(v, usual.shift, refined.shift, PERCENT(0.5), "`upper` normal, β = 0.6: X2mean [F]");
  check(v, usual.second, refined.second, INFORMATION, "`upper` normal, β = 0.6: II [F]");
  check(v, refined.second, 1852, PERCENT(1), "That term II on the finest mesh");
  check(v, usual.third, refined.third, PERCENT(1), "`upper` normal, β = 0.6: III [F]");
  step_case_free(&fine);
  return check_estimate(v, &v->base, usual.shift, refined.shift, true);
}
