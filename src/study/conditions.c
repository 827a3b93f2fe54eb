#include "study/conditions.h"

static bfsens_status set_condition(const bfs_subject *s, bfsens_conditions *conditions,
                                   const bfs_option_value *c) {
  switch (c->choice) {
  case BFS_BC_WALL:
  case BFS_BC_NOSLIP:
    return bfsens_conditions_set_wall(conditions, c->tags);
  case BFS_BC_OUTFLOW:
    return bfsens_conditions_set_outflow(conditions, c->tags);
  case BFS_BC_SYMMETRY:
    return bfsens_conditions_set_symmetry(conditions, c->tags);
  case BFS_BC_PARABOLIC:
    return bfsens_conditions_set_parabolic(conditions, c->tags, c->numbers[0]);
  case BFS_BC_SLIP:
    return bfsens_conditions_set_slip(conditions, c->tags);
  case BFS_BC_PLUG:
    return bfsens_conditions_set_plug(conditions, c->tags, c->numbers[0]);
  case BFS_BC_PRESSURE:
    return bfsens_conditions_set_pressure(conditions, c->tags, c->numbers[0]);
  case BFS_BC_PERIODIC:
    return bfsens_conditions_set_periodic(conditions, c->tags, c->other_tags);
  case BFS_BC_TABLE:
    return s->run->files->read_inflow(conditions, c->tags, c->file);
  default:
    return bfsens_conditions_set_velocity(conditions, c->tags, c->formulas[0], c->formulas[1]);
  }
}

bfsens_status bfs_subject_conditions(const bfs_subject *s, const bfsens_flow *saved,
                                     bfsens_conditions **conditions) {
  const bfs_settings *o = s->settings;
  const double viscosity = s->viscosity;
  if (saved && !(o->given[BFS_OPT_MESH] && o->given[BFS_OPT_BC]))
    BFS_TRY(bfsens_flow_conditions(saved, conditions));
  else if (o->given[BFS_OPT_MESH] || s->imported)
    BFS_TRY(bfsens_conditions_create(s->context, viscosity, conditions));
  else
    BFS_TRY(bfsens_conditions_create_step(s->context, bfs_setting_number(o, BFS_OPT_RE), conditions));

  BFS_TRY(bfsens_conditions_set_viscosity(*conditions, viscosity));
  for (const bfs_option_value *condition = o->values[BFS_OPT_BC]; condition; condition = condition->next)
    BFS_TRY(set_condition(s, *conditions, condition));
  if (o->given[BFS_OPT_ANTISYMMETRIC])
    BFS_TRY(bfsens_conditions_set_mirrors(*conditions, o->values[BFS_OPT_ANTISYMMETRIC]->tags));
  const bfs_option_value *force = o->values[BFS_OPT_BODY_FORCE];
  return force ? bfsens_conditions_set_force(*conditions, force->formulas[0], force->formulas[1]) : BFSENS_OK;
}
