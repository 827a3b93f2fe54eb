/* validate [GROUP...] runs these groups, or all. validate --quick runs short forms of some. It fails if a
 * value is outside its tolerance. validate --list names the groups. */
#include "validation.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct group {
  const char *name, *title;
  bfsens_status (*run)(validation *v);
  bool quick;
} group;

static const group GROUPS[] = {
    {"flow", "Base flow and adjoint", validate_flow, true},
    {"controls", "Optimal controls", validate_controls, true},
    {"sweeps", "Sweeps over the wavenumber", validate_sweeps, false},
    {"modes", "Modes and gains", validate_modes, false},
    {"reynolds", "Other Reynolds numbers", validate_reynolds, false},
    {"onset", "The 3D instability", validate_onset, true},
    {"corner", "The corner", validate_corner, false},
    {"bump", "A given deformation", validate_bump, true},
    {"moved-mesh", "The 2D bump against a moved mesh", validate_moved_mesh, true},
    {"wall-term", "The wall term of the optimal shape", validate_wall_term, false},
    {"refinement", "Refinement and the error estimate", validate_refinement, true},
    {"nonlinear", "Steady 3D flows", validate_nonlinear, false},
    {"unsteady", "The paper's deformation at finite amplitude", validate_unsteady, false}};

/* Writes the tolerance and the difference in the same unit, and tells whether the value passes. */
static bool judge(double ours, double reference, tolerance allowed, char *limit, char *difference,
                  size_t size) {
  const double percent = 100 * (ours / reference - 1);
  (void)snprintf(difference, size, "%+.2f %%", percent);
  switch (allowed.kind) {
  case RELATIVE:
    (void)snprintf(limit, size, "%g %%", allowed.size);
    return fabs(percent) <= allowed.size;
  case ABSOLUTE:
    (void)snprintf(limit, size, "%g", allowed.size);
    (void)snprintf(difference, size, "%+.2g", ours - reference);
    return fabs(ours - reference) <= allowed.size;
  case FACTOR:
    (void)snprintf(limit, size, "factor %g", allowed.size);
    (void)snprintf(difference, size, "factor %.2f", ours / reference);
    return ours / reference <= allowed.size && ours / reference >= 1 / allowed.size;
  case AT_LEAST:
    (void)snprintf(limit, size, "at least");
    difference[0] = '\0';
    return ours >= reference;
  default:
    (void)snprintf(limit, size, "information");
    return isfinite(ours);
  }
}

static int digits_for(double value) {
  return fabs(value) >= 1e5 && fabs(value) < 1e6 ? 6 : 5;
}

void check(validation *v, double ours, double reference, tolerance allowed, const char *format, ...) {
  char name[200];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(name, sizeof name, format, arguments);
  va_end(arguments);
  char limit[32];
  char difference[sizeof limit];
  const bool passes = judge(ours, reference, allowed, limit, difference, sizeof limit);
  printf("| %s | %.*g | %.*g | %s | %s%s |\n", name, digits_for(ours), ours, digits_for(reference), reference,
         difference, limit, passes ? "" : " **FAILED**");
  (void)fflush(stdout);
  v->passes += passes && allowed.kind != UNCHECKED;
  v->failures += !passes;
}

bfsens_status check_response(validation *v, bfsens_response *response, bfsens_quantity quantity,
                             double reference, tolerance allowed, const char *name) {
  static const char *const quantities[] = {
      [BFSENS_MEAN_SHIFT] = "X2mean",   [BFSENS_TERM_I] = "I",
      [BFSENS_TERM_II] = "II",          [BFSENS_TERM_III] = "III",
      [BFSENS_TERM_WALL] = "wall term", [BFSENS_FIRST_ORDER] = "X1",
      [BFSENS_GAIN] = "gain",           [BFSENS_PEAK_X] = "x of the peak"};
  double ours = NAN;
  TRY(bfsens_response_value(response, quantity, &ours));
  check(v, ours, reference, allowed, "%s: %s", name, quantities[quantity]);
  return BFSENS_OK;
}

static void run(validation *v, const group *g) {
  printf(
      "### %s (`%s`)\n\n| Quantity | bfsens | Reference | Difference | Tolerance |\n|---|--:|--:|--:|--:|\n",
      g->title, g->name);
  bfsens_status status = v->base.flow ? BFSENS_OK : step_solve(&v->defaults, 500, NULL, &v->base);
  if (status == BFSENS_OK)
    status = g->run(v);
  if (status != BFSENS_OK) {
    printf("\n**FAILED:** %s\n", failure_message(v->defaults.context));
    failure_clear();
    v->failures++;
  }
  printf("\n");
}

static const group *find_group(const char *name) {
  for (bfsens_index i = 0; i < COUNT_OF(GROUPS); i++)
    if (strcmp(GROUPS[i].name, name) == 0)
      return &GROUPS[i];
  (void)fprintf(stderr, "There is no group '%s'. --list names them.\n", name);
  return NULL;
}

static int list_groups(void) {
  for (bfsens_index i = 0; i < COUNT_OF(GROUPS); i++)
    printf("%s%s", GROUPS[i].name, i + 1 < COUNT_OF(GROUPS) ? " " : "\n");
  return 0;
}

int main(int argc, char **argv) {
  if (argc == 2 && strcmp(argv[1], "--list") == 0)
    return list_groups();

  const bool quick = argc == 2 && strcmp(argv[1], "--quick") == 0;
  const int named = quick ? 0 : argc - 1;
  for (int i = 1; i <= named; i++)
    if (!find_group(argv[i]))
      return 2;
  HANDLE(context, context);
  if (bfsens_context_create(&context) != BFSENS_OK || bfsens_set_blas_threads(1) != BFSENS_OK ||
      bfsens_context_set_threads(context, 0) != BFSENS_OK)
    return 1;
  validation v = {.defaults = {.context = context}, .quick = quick};
  for (int i = 1; i <= named; i++)
    run(&v, find_group(argv[i]));
  for (const group *g = GROUPS; named == 0 && g < GROUPS + COUNT_OF(GROUPS); g++)
    if (g->quick || !quick)
      run(&v, g);
  step_case_free(&v.base);
  printf("validation: %d passed, %d failed\n", v.passes, v.failures);
  return v.failures > 0;
}
