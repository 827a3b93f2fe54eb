/* How results depend on the mesh: at the singular corner, and everywhere. */
#include "validation.h"

enum { CELL_COUNT = 5 };
static const double CELLS[CELL_COUNT] = {0.04, 0.01, 0.0025, 0.0006, 0.00015};

/* The references have quadratic elements, so at one cell size ours resolve more of the corner. A row takes
 * the tolerance of its optimal control from the cell on at which its reference has settled within that. */
typedef struct corner_row {
  const char *name;
  const step_control *kind;
  bool pinned; /* the corner node is held at 0 */
  double percent;
  int first_checked;
  double shifts[CELL_COUNT]; /* 0 where there is no reference */
} corner_row;

static const corner_row CORNER_ROWS[] = {
    {"Normal", &STEP_UPSTREAM_BLOWING, false, 5, 0, {-56760, -58140, -58530, -58800, -58950}},
    {"Normal, corner node at 0",
     &STEP_UPSTREAM_BLOWING,
     true,
     5,
     1,
     {-52700, -54390, -55560, -56420, -57010}},
    {"Normal, taper 0.1", &STEP_TAPERED_BLOWING, false, 1, 2, {-41540, 0, -40630, -40580, -40610}},
    {"Tangential",
     &(const step_control){.walls = "upstream", .actuator = BFSENS_TANGENTIAL},
     false,
     0,
     CELL_COUNT,
     {-1289, -1897, -2414, -2634, -2653}},
    {"Deformation", &STEP_DEFORMATION, false, 3, 1, {-21620, -3562, -3568, -3568, -3561}}};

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

static bfsens_status upper_shift(const step_case *step, double *shift) {
  STEP_OPTIMUM(optimum);
  TRY(step_optimize(step, &STEP_UPPER_BLOWING, NULL, 0.6, &optimum));
  *shift = optimum.shift;
  return BFSENS_OK;
}

/* The optimum on a flow, and then on `count - 1` successive refinements of it. */
static bfsens_status refined_shifts(const step_case *step, int count, double *shifts) {
  TRY(upper_shift(step, shifts));
  if (count == 1)
    return BFSENS_OK;
  STEP_CASE(finer);
  TRY(bfsens_flow_refine(step->flow, &finer.flow));
  TRY(bfsens_objective_create_reattachment(finer.flow, "lower", &finer.objective));
  return refined_shifts(&finer, count - 1, shifts + 1);
}

bfsens_status validate_refinement(validation *v) {
  double shifts[3];
  TRY(refined_shifts(&v->base, 3, shifts));

  STEP_CASE(fine);
  double shift = NAN;
  TRY(step_solve(&(step_setup){.context = v->defaults.context, .density = 2}, 500, v->base.flow, &fine));
  TRY(upper_shift(&fine, &shift));
  check(v, fine.reattachment, v->base.reattachment, PERCENT(0.05),
        "Reattachment with `--refine 2`, against 1");
  check(v, shift, shifts[0], PERCENT(0.5), "`upper` optimum with `--refine 2`, against 1");

  /* The true error is taken from a discretisation that the estimate does not use. */
  const step_setup finest = {.context = v->defaults.context, .order = 5, .density = 2, .corner_cell = 1e-5};
  double estimate = NAN;
  int converging = 0;
  TRY(step_solve(&finest, 500, fine.flow, &fine));
  TRY(upper_shift(&fine, &shift));
  TRY(bfsens_estimate_error(shifts[0], shifts[1], shifts[2], &estimate, &converging));
  check(v, estimate, fabs(shifts[0] - shift), (tolerance){FACTOR, 3},
        "Estimated error of the `upper` optimum, against the true one");
  check(v, converging, 1, WITHIN(0), "The estimate says that it converges");
  return BFSENS_OK;
}
