#include "study/settings/rules.h"

#include <bfsens/exchange.h>
#include <math.h>

#define GIVEN(name) (o->given[BFS_OPT_##name])
#define IS(name) (o->kind == BFS_KIND_##name)

/* Refuses an option that would have no effect unless `condition` holds. */
#define ONLY_IF(name, condition, remedy)                                                                     \
  BFS_REQUIRE(o->context, !GIVEN(name) || (condition), "%s has no effect here. %s",                          \
              o->values[BFS_OPT_##name]->origin, remedy)

static const char on_step[] =
    "Those of the built-in step do not apply to your own mesh, which takes --viscosity.";
static const char as_given[] = "A profile is used as it is given, and is not optimised.";

static const struct clash {
  bfs_option_id first, second;
  const char *reason;
} clashes[] = {{BFS_OPT_RE, BFS_OPT_MESH, on_step},
               {BFS_OPT_EXPANSION_RATIO, BFS_OPT_MESH, on_step},
               {BFS_OPT_INLET_LENGTH, BFS_OPT_MESH, on_step},
               {BFS_OPT_OUTLET_LENGTH, BFS_OPT_MESH, on_step},
               {BFS_OPT_RE, BFS_OPT_IMPORT, on_step},
               {BFS_OPT_EXPANSION_RATIO, BFS_OPT_IMPORT, on_step},
               {BFS_OPT_INLET_LENGTH, BFS_OPT_IMPORT, on_step},
               {BFS_OPT_OUTLET_LENGTH, BFS_OPT_IMPORT, on_step},
               {BFS_OPT_CORNER_CELL, BFS_OPT_IMPORT, on_step},
               {BFS_OPT_LOAD, BFS_OPT_IMPORT, "Each gives the flow."},
               {BFS_OPT_STABILITY, BFS_OPT_NO_CHECKS, "They ask for opposite things."},
               {BFS_OPT_CORNER_CELL, BFS_OPT_MESH, on_step},
               {BFS_OPT_RE, BFS_OPT_VISCOSITY, "Each sets the viscosity."},
               {BFS_OPT_MAXIMIZE, BFS_OPT_PROFILE, as_given},
               {BFS_OPT_FILTER, BFS_OPT_PROFILE, as_given},
               {BFS_OPT_SMOOTHING, BFS_OPT_PROFILE, as_given},
               {BFS_OPT_BASIS, BFS_OPT_PROFILE, as_given},
               {BFS_OPT_SLOTS, BFS_OPT_PROFILE, as_given},
               {BFS_OPT_2D, BFS_OPT_CONTROL_PARITY, "A 2D control is even."},
               {BFS_OPT_QUIET, BFS_OPT_VERBOSE, "They ask for opposite things."}};

/* A limit on what a slip of the finger can start. */
static const double most_time_steps = 1e7;

/* How far round-off may bring one step below 1. */
static const double step_round_off = 1e-9;

static bfsens_status check_flow(const bfs_settings *o) {
  const bool own = GIVEN(MESH) || GIVEN(LOAD) || GIVEN(IMPORT);
  ONLY_IF(CORNER_ANGLE, GIVEN(MESH) || GIVEN(IMPORT), "Give the mesh with --mesh.");
  ONLY_IF(VELOCITY_NAME, GIVEN(IMPORT), "Give the file with --import.");
  ONLY_IF(REGION, bfs_setting_file(o, BFS_OPT_MESH), "Give the mesh with --mesh.");
  ONLY_IF(BC, own, "The built-in step has its own conditions. Give a mesh with --mesh.");
  ONLY_IF(VISCOSITY, own, "The built-in step takes --re. Give that, or a mesh with --mesh.");
  BFS_REQUIRE(o->context, !own || GIVEN(LOAD) || GIVEN(VISCOSITY),
              "Your own mesh needs a viscosity. Give it with --viscosity.");
  bool symmetric = GIVEN(LOAD);
  for (const bfs_option_value *condition = o->values[BFS_OPT_BC]; condition; condition = condition->next)
    symmetric |= condition->choice == BFS_BC_SYMMETRY;
  ONLY_IF(ANTISYMMETRIC, symmetric,
          "No boundary is a symmetry. Remove it, or set one with --bc TAGS=symmetry.");
  ONLY_IF(CONTROL_PARITY, symmetric,
          "No boundary is a symmetry. Remove it, or set one with --bc TAGS=symmetry.");
  const bool one_flow =
      bfs_setting_length(o, BFS_OPT_RE) <= 1 && bfs_setting_length(o, BFS_OPT_VISCOSITY) <= 1;
  BFS_REQUIRE(o->context, one_flow || !GIVEN(SAVE),
              "--save holds one flow. Give one Reynolds number or viscosity.");
  BFS_REQUIRE(o->context, one_flow || !(IS(SIMULATE) || IS(CONTINUE) || (IS(MODES) && GIVEN(ONSET))),
              "%s starts from one flow. Give one Reynolds number or viscosity.",
              IS(MODES) ? "--onset" : (IS(CONTINUE) ? "A continuation" : "A simulation"));
  BFS_REQUIRE(o->context, !IS(CONTINUE) || GIVEN(TO),
              "The continuation needs an end. Give a Reynolds number or a viscosity with --to.");
  for (const bfs_option_value *probe = o->values[BFS_OPT_PROBE]; probe; probe = probe->next)
    BFS_REQUIRE(o->context, probe->count == 2 || IS(SIMULATE), "%s %s: Only simulate takes a z. Write X,Y.",
                probe->origin, probe->text);
  return BFSENS_OK;
}

static bfsens_status check_objective(const bfs_settings *o) {
  const bool eigenvalue = bfs_settings_have_eigenvalue(o);
  const bool at_point = GIVEN(OBJECTIVE)
                            ? bfs_settings_have_objective(o, BFS_OBJECTIVE_REATTACHMENT, BFS_OBJECTIVE_BUBBLE)
                            : !IS(FLOW) && !IS(CONTINUE);
  ONLY_IF(NEAR, at_point, "It picks among several zeros. Give an --objective that is one, or remove it.");
  ONLY_IF(SHIFT, eigenvalue || IS(MODES) || GIVEN(BLOCH),
          "It locates eigenvalues, as for --objective growth. Remove it.");
  ONLY_IF(MODE, eigenvalue || IS(MODES), "It picks the mode of --objective growth or frequency. Remove it.");
  ONLY_IF(ANTISYMMETRIC, eigenvalue || GIVEN(BRANCH) || !(IS(FLOW) || GIVEN(2D)),
          "A base flow and a 2D control are even. Remove it.");
  return BFSENS_OK;
}

/* A control that is given whole is checked when it is written. */
static bfsens_status check_export(const bfs_settings *o) {
  ONLY_IF(EXPORT, GIVEN(OUT), "Give a folder with --out.");
  BFS_REQUIRE(o->context, GIVEN(AMPLITUDE), "An export needs an amplitude. Give one with --amplitude.");
  const int actuator = bfs_setting_choice(o, BFS_OPT_ACTUATOR);
  const int formats = bfs_setting_handle(o, BFS_OPT_WALL) ? 0 : bfs_setting_choice(o, BFS_OPT_EXPORT);
  BFS_REQUIRE(o->context, !(formats >> BFSENS_EXPORT_STL & 1) || actuator == BFSENS_DEFORMATION,
              "--export stl holds a deformed wall, so it needs --actuator deformation. Export blowing as "
              "openfoam or csv, and a force as csv.");
  BFS_REQUIRE(
      o->context, !(formats >> BFSENS_EXPORT_OPENFOAM & 1) || actuator < BFSENS_DEFORMATION,
      "--export openfoam holds blowing on a wall. Export a deformation as stl or csv, and a force as csv.");
  return BFSENS_OK;
}

static bfsens_status check_control(const bfs_settings *o) {
  static const bfs_option_id of_controls[] = {BFS_OPT_ACTUATOR, BFS_OPT_WINDOW,    BFS_OPT_TAPER,
                                              BFS_OPT_FILTER,   BFS_OPT_SMOOTHING, BFS_OPT_BASIS,
                                              BFS_OPT_SLOTS};
  for (int i = 0; i < BFS_COUNT_OF(of_controls) && bfs_setting_handle(o, BFS_OPT_WALL); i++)
    BFS_REQUIRE(o->context, !o->given[of_controls[i]],
                "%s would shape a control, but one was given whole. Set it on that control.",
                o->values[of_controls[i]]->origin);

  if (bfs_setting_choice(o, BFS_OPT_ACTUATOR) == BFSENS_FORCE) {
    static const bfs_option_id of_walls[] = {BFS_OPT_WALL, BFS_OPT_TAPER, BFS_OPT_FILTER, BFS_OPT_SLOTS,
                                             BFS_OPT_BASIS};
    for (int i = 0; i < BFS_COUNT_OF(of_walls); i++)
      BFS_REQUIRE(o->context, !o->given[of_walls[i]],
                  "%s is for a control on a wall. Remove it: a force takes --window alone.",
                  o->values[of_walls[i]]->origin);
  } else {
    BFS_REQUIRE(o->context, GIVEN(WALL),
                "No wall carries the control. Give one with --wall, such as --wall upper on the step.");
  }
  BFS_REQUIRE(o->context, GIVEN(PROFILE) || !IS(EVALUATE),
              "There is no control to evaluate. Give one with --profile FILE.");
  return BFSENS_OK;
}

static bfsens_status check_wavenumbers(const bfs_settings *o) {
  const bfs_option_value *beta = o->values[BFS_OPT_BETA];
  const bool periodic = !IS(MODES) && !IS(GAIN) && !IS(TRANSIENT);
  BFS_REQUIRE(o->context, beta || !periodic || IS(OPTIMIZE) || GIVEN(2D),
              "The control needs a wavenumber. Give one with --beta%s.", IS(EVALUATE) ? ", or use --2d" : "");
  if (!beta)
    return BFSENS_OK;
  BFS_REQUIRE(o->context, beta->choice != BFS_FORM_RANGE || (IS(MODES) && GIVEN(ONSET)),
              "%s %s: A range needs a step, as in %s:0.1. For the best wavenumber in it, write best:%s.",
              beta->origin, beta->text, beta->text, beta->text);
  BFS_REQUIRE(o->context, !IS(SIMULATE) || beta->choice == BFS_FORM_BEST || beta->count == 1,
              "A simulation has one wavenumber. Give one.");
  for (bfsens_index i = 0; i < beta->count && periodic; i++) {
    BFS_REQUIRE(
        o->context, beta->numbers[i] > 0 || (GIVEN(2D) && beta->choice == BFS_FORM_LIST),
        "At beta = 0 the control is 2D, and its first-order effect does not average out over the span. "
        "Give a positive beta, or use 'bfsens %s --2d'.",
        GIVEN(PROFILE) ? "evaluate" : "optimize");
  }
  const bool only_zero = beta->choice == BFS_FORM_LIST && beta->count == 1 && beta->numbers[0] == 0;
  BFS_REQUIRE(o->context, !IS(EVALUATE) || !GIVEN(2D) || only_zero,
              "A 2D control has no wavenumber. Remove --beta or --2d.");
  return BFSENS_OK;
}

static bfsens_status check_linear(const bfs_settings *o) {
  const bfs_option_value *beta = o->values[BFS_OPT_BETA];
  const bool only_2d = GIVEN(2D) && (!beta || (beta->count == 1 && beta->numbers[0] == 0));
  ONLY_IF(COUNT, !only_2d, "There is one optimal 2D control. Remove it, or give --beta.");
  ONLY_IF(VTU_3D, !only_2d, "The flow under a 2D control is 2D. Remove it.");
  ONLY_IF(SECOND_HARMONIC, !only_2d, "A 2D control has no harmonics. Remove it.");
  ONLY_IF(AMPLITUDE, GIVEN(OUT),
          "The figures are for unit amplitude; it only sets that of the files. Give --out.");
  BFS_REQUIRE(o->context, !GIVEN(VTU_3D) || GIVEN(AMPLITUDE),
              "The 3D field needs an amplitude. Give one with --amplitude.");
  BFS_REQUIRE(o->context, !GIVEN(TENSOR) || bfs_setting_choice(o, BFS_OPT_ACTUATOR) != BFSENS_FORCE,
              "The tensor of a force is too large to write. Remove --tensor, or apply the tensor through the "
              "library.");
  return BFSENS_OK;
}

static bfsens_status check_modes(const bfs_settings *o) {
  static const bfs_option_id of_spectra[] = {BFS_OPT_COUNT, BFS_OPT_MODE};
  for (int i = 0; i < BFS_COUNT_OF(of_spectra) && GIVEN(ONSET); i++)
    BFS_REQUIRE(o->context, !o->given[of_spectra[i]],
                "%s has no effect with --onset, which follows the least stable mode. Remove one.",
                o->values[of_spectra[i]]->origin);
  ONLY_IF(MODE, GIVEN(OUT) || GIVEN(PROBE),
          "It picks the mode that is drawn or probed. Give --out or --probe.");
  BFS_REQUIRE(o->context,
              !GIVEN(COUNT) || bfs_setting_number(o, BFS_OPT_MODE) <= bfs_setting_number(o, BFS_OPT_COUNT),
              "Mode %s is not among the first %s. Raise --count.", bfs_setting_text(o, BFS_OPT_MODE),
              bfs_setting_text(o, BFS_OPT_COUNT));
  return BFSENS_OK;
}

static bfsens_status check_nonlinear(const bfs_settings *o) {
  BFS_REQUIRE(o->context, GIVEN(AMPLITUDE) || IS(VALIDATE),
              "The control needs an amplitude. Give one with --amplitude, such as 0.001.");
  ONLY_IF(COUNT, GIVEN(BLOCH), "It counts the eigenvalues of --bloch. Give that too, or remove it.");
  ONLY_IF(ONSET, GIVEN(BLOCH), "Name the disturbances to follow, as in --bloch all.");
  ONLY_IF(SEED, bfs_setting_number(o, BFS_OPT_PERTURB) > 0,
          "There is no disturbance. Remove it, or raise --perturb.");
  ONLY_IF(SNAPSHOT_INTERVAL, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(CHECKPOINT_INTERVAL, GIVEN(OUT), "Give a folder with --out.");
  BFS_REQUIRE(o->context,
              !o->values[BFS_OPT_TIME] || (bfs_setting_choice(o, BFS_OPT_TIME) == BFS_FORM_LIST &&
                                           bfs_setting_length(o, BFS_OPT_TIME) == 1),
              "A simulation has one end. Give one number with --time.");
  const double steps = bfs_setting_number(o, BFS_OPT_TIME) / bfs_setting_number(o, BFS_OPT_TIME_STEP);
  BFS_REQUIRE(o->context, isnan(steps) || (steps > 1 - step_round_off && steps <= most_time_steps),
              "--time %s is %.3g steps of %s. Choose them to make 1 to 10,000,000 steps.",
              bfs_setting_text(o, BFS_OPT_TIME), steps, bfs_setting_text(o, BFS_OPT_TIME_STEP));
  return BFSENS_OK;
}

bfsens_status bfs_rules_check(const bfs_settings *o) {
  for (const struct clash *c = clashes; c < clashes + BFS_COUNT_OF(clashes); c++)
    BFS_REQUIRE(o->context, !o->given[c->first] || !o->given[c->second],
                "%s does not go with %s. %s Remove one.", o->values[c->first]->origin,
                o->values[c->second]->origin, c->reason);
  if (IS(MESH)) {
    BFS_REQUIRE(o->context, GIVEN(MESH), "No mesh was given. Write 'bfsens mesh FILE'.");
    return BFSENS_OK;
  }
  BFS_REQUIRE(o->context, !IS(REPRODUCE) || GIVEN(OUT), "The report needs a folder. Give one with --out.");
  BFS_TRY(check_flow(o));
  BFS_TRY(check_objective(o));
  if (bfs_option_applies(BFS_OPT_WALL, o->kind))
    BFS_TRY(check_control(o));
  if (bfs_option_applies(BFS_OPT_BETA, o->kind))
    BFS_TRY(check_wavenumbers(o));
  ONLY_IF(VTU_3D, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(TENSOR, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(LAYERS, GIVEN(VTU_3D) || GIVEN(SNAPSHOT_INTERVAL),
          "Ask for a 3D field with --vtu-3d, or remove it.");
  if (GIVEN(EXPORT))
    BFS_TRY(check_export(o));
  BFS_REQUIRE(o->context,
              bfs_setting_choice(o, BFS_OPT_TIME) == BFS_FORM_LIST ||
                  bfs_setting_length(o, BFS_OPT_TIME) == 0,
              "--time %s: A range needs a step, as in 10:60:5. For the best time, write best alone.",
              bfs_setting_text(o, BFS_OPT_TIME));
  BFS_REQUIRE(o->context, IS(VALIDATE) || IS(DESIGN) || bfs_setting_length(o, BFS_OPT_AMPLITUDE) <= 1,
              "Only validate and design take a list of amplitudes. Give one.");
  if (IS(MODES))
    return check_modes(o);
  return IS(VALIDATE) || IS(DESIGN) || IS(SIMULATE) ? check_nonlinear(o) : check_linear(o);
}
