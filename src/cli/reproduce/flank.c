#include "flank.h"

#include <math.h>

bfsens_status flank_solve(const paper *s, int order, step_case *step) {
  SCRATCH(scratch);
  HANDLE(mesh, mesh);
  HANDLE(conditions, conditions);
  step->context = s->base.context;
  TRY(flank_mesh_create(step->context, s->density, &mesh));
  TRY(bfsens_mesh_write(mesh, arena_format(&scratch, "%s/flank.msh", s->folder)));

  TRY(bfsens_space_create(mesh, order, &step->space));
  TRY(bfsens_conditions_create_step(step->context, 500, &conditions));
  TRY(bfsens_flow_solve(step->space, conditions, s->base.flow, &step->flow));
  TRY(bfsens_objective_create_reattachment(step->flow, "lower", &step->objective));
  step->reattachment = bfsens_objective_value(step->objective);
  return BFSENS_OK;
}

int flank_order(const paper *s) {
  return (int)fmax(bfsens_space_order(s->base.space) - 1, 2);
}
