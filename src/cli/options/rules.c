/* Which options go together. All of this is checked before anything is computed. */
#include "options/parts.h"

#include <math.h>

#define GIVEN(name) (o->given[OPT_##name])
#define IS(name) (o->command == COMMAND_##name)

/* Refuses an option that would have no effect unless `condition` holds. */
#define ONLY_IF(name, condition, remedy)                                                                     \
  REQUIRE(!GIVEN(name) || (condition), "%s has no effect here. %s", o->values[OPT_##name]->origin, remedy)

static const char on_step[] =
    "Those of the built-in step do not apply to your own mesh, which takes --viscosity.";
static const char as_given[] = "A profile is used as it is given, and is not optimised.";

static const struct clash {
  option_id first, second;
  const char *reason;
} clashes[] = {{OPT_RE, OPT_MESH, on_step},
               {OPT_EXPANSION_RATIO, OPT_MESH, on_step},
               {OPT_INLET_LENGTH, OPT_MESH, on_step},
               {OPT_OUTLET_LENGTH, OPT_MESH, on_step},
               {OPT_REFINE, OPT_MESH, "Refine your own mesh in its generator, or raise --order."},
               {OPT_CORNER_CELL, OPT_MESH, on_step},
               {OPT_RE, OPT_VISCOSITY, "Each sets the viscosity."},
               {OPT_MAXIMIZE, OPT_PROFILE, as_given},
               {OPT_FILTER, OPT_PROFILE, as_given},
               {OPT_SMOOTHING, OPT_PROFILE, as_given},
               {OPT_BASIS, OPT_PROFILE, as_given},
               {OPT_SLOTS, OPT_PROFILE, as_given},
               {OPT_2D, OPT_CONTROL_PARITY, "A 2D control is even."},
               {OPT_QUIET, OPT_VERBOSE, "They ask for opposite things."}};

static bfsens_index count_of(const options *o, option_id id) {
  return o->values[id] ? o->values[id]->count : 0;
}

static bfsens_status check_flow(const options *o) {
  const bool own = GIVEN(MESH) || GIVEN(LOAD);
  ONLY_IF(REGION, GIVEN(MESH), "Give the mesh with --mesh.");
  ONLY_IF(BC, own, "The built-in step has its own conditions. Give a mesh with --mesh.");
  ONLY_IF(VISCOSITY, own, "The built-in step takes --re. Give that, or a mesh with --mesh.");
  REQUIRE(!GIVEN(MESH) || GIVEN(LOAD) || GIVEN(VISCOSITY),
          "Your own mesh needs a viscosity. Give it with --viscosity.");
  bool symmetric = GIVEN(LOAD);
  for (const option_value *condition = o->values[OPT_BC]; condition; condition = condition->next)
    symmetric |= condition->choice == CONDITION_SYMMETRY;
  ONLY_IF(ANTISYMMETRIC, symmetric,
          "No boundary is a symmetry. Remove it, or set one with --bc TAGS=symmetry.");
  ONLY_IF(CONTROL_PARITY, symmetric,
          "No boundary is a symmetry. Remove it, or set one with --bc TAGS=symmetry.");
  const bool one_flow = count_of(o, OPT_RE) <= 1 && count_of(o, OPT_VISCOSITY) <= 1;
  REQUIRE(one_flow || !GIVEN(SAVE), "--save holds one flow. Give one Reynolds number or viscosity.");
  REQUIRE(one_flow || !(IS(SIMULATE) || (IS(MODES) && GIVEN(ONSET))),
          "%s starts from one flow. Give one Reynolds number or viscosity.",
          IS(MODES) ? "--onset" : "A simulation");
  for (const option_value *probe = o->values[OPT_PROBE]; probe; probe = probe->next)
    REQUIRE(probe->count == 2 || IS(SIMULATE), "%s %s: Only simulate takes a z. Write X,Y.", probe->origin,
            probe->text);
  return BFSENS_OK;
}

static bfsens_status check_objective(const options *o) {
  const bool eigenvalue = options_have_eigenvalue(o);
  const bool at_point =
      GIVEN(OBJECTIVE) ? options_have_objective(o, OBJECTIVE_REATTACHMENT, OBJECTIVE_BUBBLE) : !IS(FLOW);
  ONLY_IF(NEAR, at_point, "It picks among several zeros. Give an --objective that is one, or remove it.");
  ONLY_IF(SHIFT, eigenvalue || IS(MODES) || GIVEN(BLOCH),
          "It locates eigenvalues, as for --objective growth. Remove it.");
  ONLY_IF(MODE, eigenvalue || IS(MODES), "It picks the mode of --objective growth or frequency. Remove it.");
  ONLY_IF(ANTISYMMETRIC, eigenvalue || !(IS(FLOW) || GIVEN(2D)),
          "A base flow and a 2D control are even. Remove it.");
  return BFSENS_OK;
}

static bfsens_status check_control(const options *o) {
  if (option_choice(o, OPT_ACTUATOR) == BFSENS_FORCE) {
    static const option_id of_walls[] = {OPT_WALL, OPT_TAPER, OPT_FILTER, OPT_SLOTS, OPT_BASIS, OPT_PROFILE};
    for (int i = 0; i < COUNT_OF(of_walls); i++)
      REQUIRE(!o->given[of_walls[i]],
              "%s is for a control on a wall. Remove it: a force takes --window alone.",
              o->values[of_walls[i]]->origin);
  } else {
    REQUIRE(GIVEN(WALL),
            "No wall carries the control. Give one with --wall, such as --wall upper on the step.");
  }
  REQUIRE(GIVEN(PROFILE) || !IS(EVALUATE), "There is no control to evaluate. Give one with --profile FILE.");
  return BFSENS_OK;
}

static bfsens_status check_wavenumbers(const options *o) {
  const option_value *beta = o->values[OPT_BETA];
  const bool periodic = !IS(MODES) && !IS(GAIN);
  REQUIRE(beta || !periodic || IS(OPTIMIZE) || GIVEN(2D),
          "The control needs a wavenumber. Give one with --beta%s.", IS(EVALUATE) ? ", or use --2d" : "");
  if (!beta)
    return BFSENS_OK;
  REQUIRE(beta->choice != BETA_RANGE || (IS(MODES) && GIVEN(ONSET)),
          "%s %s: A range needs a step, as in %s:0.1. For the best wavenumber in it, write best:%s.",
          beta->origin, beta->text, beta->text, beta->text);
  REQUIRE(!IS(SIMULATE) || beta->choice == BETA_BEST || beta->count == 1,
          "A simulation has one wavenumber. Give one.");
  for (bfsens_index i = 0; i < beta->count && periodic; i++) {
    REQUIRE(beta->numbers[i] > 0 || (GIVEN(2D) && beta->choice == BETA_LIST),
            "At beta = 0 the control is 2D, and its first-order effect does not average out over the span. "
            "Give a positive beta, or use 'bfsens %s --2d'.",
            GIVEN(PROFILE) ? "evaluate" : "optimize");
  }
  const bool only_zero = beta->choice == BETA_LIST && beta->count == 1 && beta->numbers[0] == 0;
  REQUIRE(!IS(EVALUATE) || !GIVEN(2D) || only_zero, "A 2D control has no wavenumber. Remove --beta or --2d.");
  return BFSENS_OK;
}

static bfsens_status check_linear(const options *o) {
  const option_value *beta = o->values[OPT_BETA];
  const bool only_2d = GIVEN(2D) && (!beta || (beta->count == 1 && beta->numbers[0] == 0));
  ONLY_IF(COUNT, !only_2d, "There is one optimal 2D control. Remove it, or give --beta.");
  ONLY_IF(VTU_3D, !only_2d, "The flow under a 2D control is 2D. Remove it.");
  ONLY_IF(SECOND_HARMONIC, !only_2d, "A 2D control has no harmonics. Remove it.");
  ONLY_IF(AMPLITUDE, GIVEN(OUT),
          "The figures are for unit amplitude; it only sets that of the files. Give --out.");
  REQUIRE(!GIVEN(VTU_3D) || GIVEN(AMPLITUDE), "The 3D field needs an amplitude. Give one with --amplitude.");
  REQUIRE(!GIVEN(TENSOR) || option_choice(o, OPT_ACTUATOR) != BFSENS_FORCE,
          "The tensor of a force is too large to write. Remove --tensor, or apply the tensor through the "
          "library.");
  return BFSENS_OK;
}

static bfsens_status check_modes(const options *o) {
  static const option_id of_spectra[] = {OPT_COUNT, OPT_SHIFT, OPT_MODE};
  for (int i = 0; i < COUNT_OF(of_spectra) && GIVEN(ONSET); i++)
    REQUIRE(!o->given[of_spectra[i]],
            "%s has no effect with --onset, which follows the least stable mode. Remove one.",
            o->values[of_spectra[i]]->origin);
  ONLY_IF(MODE, GIVEN(OUT) || GIVEN(PROBE),
          "It picks the mode that is drawn or probed. Give --out or --probe.");
  REQUIRE(!GIVEN(COUNT) || option_number(o, OPT_MODE) <= option_number(o, OPT_COUNT),
          "Mode %s is not among the first %s. Raise --count.", option_text(o, OPT_MODE),
          option_text(o, OPT_COUNT));
  return BFSENS_OK;
}

static bfsens_status check_nonlinear(const options *o) {
  REQUIRE(GIVEN(AMPLITUDE), "The control needs an amplitude. Give one with --amplitude, such as 0.001.");
  ONLY_IF(COUNT, GIVEN(BLOCH), "It counts the eigenvalues of --bloch. Give that too, or remove it.");
  ONLY_IF(ONSET, GIVEN(BLOCH), "Name the disturbances to follow, as in --bloch all.");
  ONLY_IF(SEED, option_number(o, OPT_PERTURB) > 0, "There is no disturbance. Remove it, or raise --perturb.");
  ONLY_IF(SNAPSHOT_INTERVAL, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(CHECKPOINT_INTERVAL, GIVEN(OUT), "Give a folder with --out.");
  const double steps = option_number(o, OPT_TIME) / option_number(o, OPT_TIME_STEP);
  REQUIRE(steps > 1 - 1e-9 && steps <= 1e7,
          "--time %s is %.3g steps of %s. Choose them to make 1 to 10,000,000 steps.",
          option_text(o, OPT_TIME), steps, option_text(o, OPT_TIME_STEP));
  return BFSENS_OK;
}

bfsens_status options_check(const options *o) {
  for (const struct clash *c = clashes; c < clashes + COUNT_OF(clashes); c++)
    REQUIRE(!o->given[c->first] || !o->given[c->second], "%s does not go with %s. %s Remove one.",
            o->values[c->first]->origin, o->values[c->second]->origin, c->reason);
  if (IS(MESH)) {
    REQUIRE(GIVEN(MESH), "No mesh was given. Write 'bfsens mesh FILE'.");
    return BFSENS_OK;
  }
  REQUIRE(!IS(REPRODUCE) || GIVEN(OUT), "The report needs a folder. Give one with --out.");
  TRY(check_flow(o));
  TRY(check_objective(o));
  if (option_applies(OPT_WALL, o->command))
    TRY(check_control(o));
  if (option_applies(OPT_BETA, o->command))
    TRY(check_wavenumbers(o));
  ONLY_IF(VTU_3D, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(TENSOR, GIVEN(OUT), "Give a folder with --out.");
  ONLY_IF(LAYERS, GIVEN(VTU_3D) || GIVEN(SNAPSHOT_INTERVAL),
          "Ask for a 3D field with --vtu-3d, or remove it.");
  REQUIRE(IS(VALIDATE) || count_of(o, OPT_AMPLITUDE) <= 1,
          "Only validate takes a list of amplitudes. Give one.");
  if (IS(MODES))
    return check_modes(o);
  return IS(VALIDATE) || IS(SIMULATE) ? check_nonlinear(o) : check_linear(o);
}
