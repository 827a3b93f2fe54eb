/* The kinds of study and their options: one table, from which come the parser, the command's help, its man
 * page and its completion. */
#ifndef BFS_STUDY_SETTINGS_OPTIONS_H
#define BFS_STUDY_SETTINGS_OPTIONS_H

#include <stdbool.h>

typedef enum bfs_kind_id {
  BFS_KIND_FLOW,
  BFS_KIND_OPTIMIZE,
  BFS_KIND_EVALUATE,
  BFS_KIND_MODES,
  BFS_KIND_GAIN,
  BFS_KIND_TRANSIENT,
  BFS_KIND_CONTINUE,
  BFS_KIND_VALIDATE,
  BFS_KIND_DESIGN,
  BFS_KIND_SIMULATE,
  BFS_KIND_MESH,
  BFS_KIND_REPRODUCE,
  BFS_KIND_COUNT
} bfs_kind_id;

/* In the order of the help. Resume folders depend on it, so add to it anywhere, but never reorder it. */
typedef enum bfs_option_id {
  BFS_OPT_RE,
  BFS_OPT_EXPANSION_RATIO,
  BFS_OPT_INLET_LENGTH,
  BFS_OPT_OUTLET_LENGTH,
  BFS_OPT_REFINE,
  BFS_OPT_CORNER_CELL,
  BFS_OPT_MESH,
  BFS_OPT_REGION,
  BFS_OPT_CORNER_ANGLE,
  BFS_OPT_IMPORT,
  BFS_OPT_VELOCITY_NAME,
  BFS_OPT_VISCOSITY,
  BFS_OPT_BC,
  BFS_OPT_ANTISYMMETRIC,
  BFS_OPT_ORDER,
  BFS_OPT_BODY_FORCE,
  BFS_OPT_LOAD,
  BFS_OPT_SAVE,
  BFS_OPT_BRANCH,
  BFS_OPT_TO,
  BFS_OPT_OBJECTIVE,
  BFS_OPT_NEAR,
  BFS_OPT_MAXIMIZE,
  BFS_OPT_WALL,
  BFS_OPT_ACTUATOR,
  BFS_OPT_WINDOW,
  BFS_OPT_TAPER,
  BFS_OPT_FILTER,
  BFS_OPT_SMOOTHING,
  BFS_OPT_BASIS,
  BFS_OPT_SLOTS,
  BFS_OPT_PROFILE,
  BFS_OPT_CONTROL_PARITY,
  BFS_OPT_BETA,
  BFS_OPT_2D,
  BFS_OPT_COUNT,
  BFS_OPT_SHIFT,
  BFS_OPT_MODE,
  BFS_OPT_OMEGA,
  BFS_OPT_ONSET,
  BFS_OPT_SECOND_HARMONIC,
  BFS_OPT_STABILITY,
  BFS_OPT_NO_CHECKS,
  BFS_OPT_ESTIMATE_ERROR,
  BFS_OPT_ADAPT,
  BFS_OPT_PROBE,
  BFS_OPT_TORQUE_ABOUT,
  BFS_OPT_AMPLITUDE,
  BFS_OPT_HARMONICS,
  BFS_OPT_CONTROL_HARMONICS,
  BFS_OPT_DEPARTURE,
  BFS_OPT_BLOCH,
  BFS_OPT_NONLINEAR,
  BFS_OPT_TIME,
  BFS_OPT_TIME_STEP,
  BFS_OPT_WAVELENGTHS,
  BFS_OPT_START,
  BFS_OPT_PERTURB,
  BFS_OPT_SEED,
  BFS_OPT_SNAPSHOT_INTERVAL,
  BFS_OPT_CHECKPOINT_INTERVAL,
  BFS_OPT_OUT,
  BFS_OPT_VTU_3D,
  BFS_OPT_LAYERS,
  BFS_OPT_TENSOR,
  BFS_OPT_EXPORT,
  BFS_OPT_JSON,
  BFS_OPT_QUIET,
  BFS_OPT_VERBOSE,
  BFS_OPT_CASE,
  BFS_OPT_THREADS,
  BFS_OPT_MEMORY,
  BFS_OPT_NEWTON_TOLERANCE,
  BFS_OPT_OPTIMUM_TOLERANCE,
  BFS_OPT_HELP,
  BFS_OPT_VERSION,
  BFS_OPTION_COUNT
} bfs_option_id;

/* How a value is read, and what it leaves in an bfs_option_value. */
typedef enum bfs_value_syntax {
  BFS_SYNTAX_FLAG,         /* choice: 1 for yes */
  BFS_SYNTAX_FLAG_OR_TAGS, /* choice: 0 for no; tags, or NULL for a plain yes */
  BFS_SYNTAX_TEXT,         /* text */
  BFS_SYNTAX_INPUT,        /* file: one that can be read */
  BFS_SYNTAX_OUTPUT,       /* file: or a folder */
  BFS_SYNTAX_CHOICE,       /* choice */
  BFS_SYNTAX_CHOICES,      /* choice: a bit for each of those that stand between commas */
  BFS_SYNTAX_INTEGER,      /* one number */
  BFS_SYNTAX_NUMBER,       /* one number */
  BFS_SYNTAX_LIST,         /* numbers */
  BFS_SYNTAX_TUPLE,        /* from `low` to `high` numbers */
  BFS_SYNTAX_SEARCH,   /* choice: a bfs_search_form; numbers: the list, or the two ends of a range if there is
                          one */
  BFS_SYNTAX_WINDOW,   /* numbers: x0, x1, y0, y1 */
  BFS_SYNTAX_FILTER,   /* numbers: the edge and the steepness */
  BFS_SYNTAX_SLOTS,    /* numbers: how many, or the two ends of each */
  BFS_SYNTAX_FORMULAS, /* formulas */
  BFS_SYNTAX_CONDITION, /* choice: a bfs_bc_kind; tags; a number, formulas, a file or the other tags */
  BFS_SYNTAX_OBJECTIVE  /* choice: an bfs_objective_choice; tags; numbers: see bfs_objective_number */
} bfs_value_syntax;

typedef enum bfs_start_kind { BFS_START_BASE, BFS_START_STEADY } bfs_start_kind;

typedef enum bfs_branch_choice { BFS_TAKE_STABLE, BFS_TAKE_MIRROR } bfs_branch_choice;

typedef enum bfs_search_form { BFS_FORM_LIST, BFS_FORM_BEST, BFS_FORM_RANGE } bfs_search_form;

typedef enum bfs_bc_kind {
  BFS_BC_WALL,
  BFS_BC_OUTFLOW,
  BFS_BC_SYMMETRY,
  BFS_BC_PARABOLIC,
  BFS_BC_VELOCITY,
  BFS_BC_SLIP,
  BFS_BC_NOSLIP,
  BFS_BC_PLUG,
  BFS_BC_TABLE,
  BFS_BC_PRESSURE,
  BFS_BC_PERIODIC
} bfs_bc_kind;

typedef enum bfs_objective_choice {
  BFS_OBJECTIVE_REATTACHMENT,
  BFS_OBJECTIVE_SEPARATION,
  BFS_OBJECTIVE_LENGTH,
  BFS_OBJECTIVE_BUBBLE,
  BFS_OBJECTIVE_DRAG,
  BFS_OBJECTIVE_LIFT,
  BFS_OBJECTIVE_GROWTH,
  BFS_OBJECTIVE_FREQUENCY,
  BFS_OBJECTIVE_OWN /* a handle that holds no eigenvalue */
} bfs_objective_choice;

/* Those that were not given are NaN, but for the weight. */
enum bfs_objective_number {
  BFS_OBJECTIVE_WEIGHT,
  BFS_OBJECTIVE_HEIGHT,
  BFS_OBJECTIVE_NEAR,
  BFS_OBJECTIVE_SECOND_NEAR,
  BFS_OBJECTIVE_NUMBERS
};

enum bfs_option_trait {
  BFS_TRAIT_REPEATS = 1,
  BFS_TRAIT_POSITIVE = 2,
  BFS_TRAIT_INCIDENTAL = 4, /* a saved point of a sweep still holds when this option changes */
  BFS_TRAIT_PRESENTATION = 8 | BFS_TRAIT_INCIDENTAL /* only the command acts on it */
};

typedef struct bfs_option_spec {
  const char *name, *argument;
  bfs_value_syntax syntax;
  unsigned kinds; /* a bit for each kind of study that takes it */
  const char *help;
  const char *fallback; /* the default, as it would be typed */
  unsigned traits;
  double low, high;    /* the bounds of a number, unless they are equal */
  const char *choices; /* words between spaces, in the order of their enumeration */
  const char *heading; /* of the group that this option begins */
} bfs_option_spec;

typedef struct bfs_kind_spec {
  const char *name, *usage, *summary, *description, *example;
} bfs_kind_spec;

/* The upper bound of a number that has none. */
#define BFS_UNBOUNDED 1e300

extern const bfs_option_spec bfs_options[BFS_OPTION_COUNT];
extern const bfs_kind_spec bfs_kinds[BFS_KIND_COUNT];

static inline bool bfs_option_applies(bfs_option_id id, bfs_kind_id kind) {
  return bfs_options[id].kinds >> kind & 1;
}

#endif
