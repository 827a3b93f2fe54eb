#include "studies.h"

#include "files.h"

#include <stdarg.h>
#include <string.h>

void step_case_free(step_case *step) {
  bfsens_space_free(step->space);
  bfsens_flow_free(step->flow);
  bfsens_objective_free(step->objective);
  *step = (step_case){0};
}

static bool takes(const char *kind, const char *setting) {
  return bfsens_kind_takes(bfsens_kind_find(kind, false), bfsens_setting_find(setting, false));
}

bfsens_status step_run(const step_case *step, const char *kind, bfsens_study **made, const char *settings,
                       ...) {
  char words[1024];
  va_list arguments;
  va_start(arguments, settings);
  (void)vsnprintf(words, sizeof words, settings, arguments);
  va_end(arguments);

  TRY(bfsens_study_create(step->context, kind, made));
  if (step->flow)
    TRY(takes(kind, "objective") ? bfsens_study_set_objective(*made, step->objective)
                                 : bfsens_study_set_flow(*made, step->flow));
  if (takes(kind, "second-harmonic"))
    TRY(bfsens_study_set(*made, "second-harmonic", "no"));

  char *rest = NULL;
  for (const char *name = strtok_r(words, "=", &rest); name; name = strtok_r(NULL, "=", &rest))
    TRY(bfsens_study_set(*made, name, strtok_r(NULL, " ", &rest)));
  return bfsens_study_run(*made);
}

bfsens_status step_solve(const step_case *from, const char *settings, step_case *result) {
  HANDLE(study, study);
  STEP_CASE(made);
  made.context = from->context;
  TRY(step_run(from, "flow", &study, "objective=reattachment %s", settings));
  TRY(bfsens_study_flow(study, &made.flow));
  TRY(bfsens_study_objective(study, &made.objective));
  TRY(bfsens_flow_space(made.flow, &made.space));
  made.reattachment = bfsens_objective_value(made.objective);

  const step_case replaced = *result;
  *result = made;
  made = replaced; /* NOLINT(clang-analyzer-deadcode.DeadStores): its cleanup reads it */
  return BFSENS_OK;
}

const char *list_text(arena *memory, const double *values, bfsens_index count) {
  const char *list = "";
  char number[NUMBER_SIZE];
  for (bfsens_index i = 0; i < count; i++)
    list = arena_format(memory, "%s%s%s", list, i > 0 ? "," : "", number_text(number, values[i]));
  return list;
}

void step_optimum_free(step_optimum *optimum) {
  bfsens_control_free(optimum->control);
  bfsens_response_free(optimum->response);
  arena_release(&optimum->memory);
  *optimum = (step_optimum){0};
}

bfsens_status step_optimize(const step_case *step, const char *settings, double beta, step_optimum *optimum) {
  HANDLE(study, study);
  TRY(step_run(step, "optimize", &study, "%s beta=%.17g 2d=%d", settings, beta, beta == 0));
  optimum->shift = bfsens_study_number(study, "results/0/mean_shift");
  TRY(bfsens_study_control(study, &optimum->control));
  TRY(bfsens_study_response(study, &optimum->response));
  optimum->vector = NEW(&optimum->memory, double, bfsens_control_size(optimum->control));
  return bfsens_study_field(study, "control", optimum->vector, bfsens_control_size(optimum->control));
}
