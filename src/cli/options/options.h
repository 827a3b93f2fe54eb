/* The commands and their options: one table, from which come the parser, the help, the man page and
 * completion. */
#ifndef BFSENS_CLI_OPTIONS_H
#define BFSENS_CLI_OPTIONS_H

#include "support.h"

#include <stdio.h>

typedef enum command_id {
  COMMAND_FLOW,
  COMMAND_OPTIMIZE,
  COMMAND_EVALUATE,
  COMMAND_MODES,
  COMMAND_GAIN,
  COMMAND_VALIDATE,
  COMMAND_SIMULATE,
  COMMAND_MESH,
  COMMAND_REPRODUCE,
  COMMAND_COUNT
} command_id;

/* In the order of the help. */
typedef enum option_id {
  OPT_RE,
  OPT_EXPANSION_RATIO,
  OPT_INLET_LENGTH,
  OPT_OUTLET_LENGTH,
  OPT_REFINE,
  OPT_CORNER_CELL,
  OPT_MESH,
  OPT_REGION,
  OPT_VISCOSITY,
  OPT_BC,
  OPT_ANTISYMMETRIC,
  OPT_ORDER,
  OPT_BODY_FORCE,
  OPT_LOAD,
  OPT_SAVE,
  OPT_OBJECTIVE,
  OPT_NEAR,
  OPT_MAXIMIZE,
  OPT_WALL,
  OPT_ACTUATOR,
  OPT_WINDOW,
  OPT_TAPER,
  OPT_FILTER,
  OPT_SMOOTHING,
  OPT_BASIS,
  OPT_SLOTS,
  OPT_PROFILE,
  OPT_CONTROL_PARITY,
  OPT_BETA,
  OPT_2D,
  OPT_COUNT,
  OPT_SHIFT,
  OPT_MODE,
  OPT_OMEGA,
  OPT_ONSET,
  OPT_SECOND_HARMONIC,
  OPT_STABILITY,
  OPT_ESTIMATE_ERROR,
  OPT_PROBE,
  OPT_AMPLITUDE,
  OPT_HARMONICS,
  OPT_DEPARTURE,
  OPT_BLOCH,
  OPT_NONLINEAR,
  OPT_TIME,
  OPT_TIME_STEP,
  OPT_WAVELENGTHS,
  OPT_START,
  OPT_PERTURB,
  OPT_SEED,
  OPT_SNAPSHOT_INTERVAL,
  OPT_CHECKPOINT_INTERVAL,
  OPT_OUT,
  OPT_VTU_3D,
  OPT_LAYERS,
  OPT_TENSOR,
  OPT_JSON,
  OPT_QUIET,
  OPT_VERBOSE,
  OPT_CASE,
  OPT_THREADS,
  OPT_MEMORY,
  OPT_HELP,
  OPT_VERSION,
  OPTION_COUNT
} option_id;

/* How a value is read, and what it leaves in an option_value. */
typedef enum value_syntax {
  SYNTAX_FLAG,      /* choice: 1 for yes */
  SYNTAX_TEXT,      /* text */
  SYNTAX_INPUT,     /* text: a file that can be read */
  SYNTAX_OUTPUT,    /* text: a file or a folder */
  SYNTAX_CHOICE,    /* choice */
  SYNTAX_INTEGER,   /* one number */
  SYNTAX_NUMBER,    /* one number */
  SYNTAX_LIST,      /* numbers */
  SYNTAX_TUPLE,     /* from `low` to `high` numbers */
  SYNTAX_BETA,      /* choice: a beta_form; numbers: the list, or the two ends of a range if there is one */
  SYNTAX_WINDOW,    /* numbers: x0, x1, y0, y1 */
  SYNTAX_FILTER,    /* numbers: the edge and the steepness */
  SYNTAX_SLOTS,     /* numbers: how many, or the two ends of each */
  SYNTAX_FORMULAS,  /* formulas */
  SYNTAX_CONDITION, /* choice: a condition_kind; tags; the peak in numbers, or formulas */
  SYNTAX_OBJECTIVE  /* choice: an objective_kind; tags; numbers: see objective_number */
} value_syntax;

typedef enum start_kind { START_BASE, START_STEADY } start_kind;

typedef enum beta_form { BETA_LIST, BETA_BEST, BETA_RANGE } beta_form;

typedef enum condition_kind {
  CONDITION_WALL,
  CONDITION_OUTFLOW,
  CONDITION_SYMMETRY,
  CONDITION_PARABOLIC,
  CONDITION_VELOCITY
} condition_kind;

typedef enum objective_kind {
  OBJECTIVE_REATTACHMENT,
  OBJECTIVE_SEPARATION,
  OBJECTIVE_LENGTH,
  OBJECTIVE_BUBBLE,
  OBJECTIVE_DRAG,
  OBJECTIVE_LIFT,
  OBJECTIVE_GROWTH,
  OBJECTIVE_FREQUENCY
} objective_kind;

/* Those that were not given are NaN, but for the weight. */
enum objective_number { TERM_WEIGHT, TERM_HEIGHT, TERM_NEAR, TERM_SECOND_NEAR, TERM_NUMBERS };

enum option_trait {
  TRAIT_REPEATS = 1,
  TRAIT_POSITIVE = 2,
  TRAIT_INCIDENTAL = 4 /* a saved point of a sweep still holds when this option changes */
};

typedef struct option_spec {
  const char *name, *argument;
  value_syntax syntax;
  unsigned commands; /* a bit for each command that takes it */
  const char *help;
  const char *fallback; /* the default, as it would be typed */
  unsigned traits;
  double low, high;    /* the bounds of a number, unless they are equal */
  const char *choices; /* words between spaces, in the order of their enumeration */
  const char *heading; /* of the group that this option begins */
} option_spec;

typedef struct command_spec {
  const char *name, *usage, *summary, *description, *example;
} command_spec;

extern const option_spec option_specs[OPTION_COUNT];
extern const command_spec command_specs[COMMAND_COUNT];

typedef struct option_value {
  const char *text;
  const char *origin; /* such as "--re" or "step.ini, line 3: re", for messages */
  int choice;
  double *numbers;
  bfsens_index count;
  const char *tags, *formulas[2];
  struct option_value *next; /* of an option that repeats */
} option_value;

typedef struct options {
  arena memory;
  command_id command;
  option_value *values[OPTION_COUNT]; /* the default, or NULL, where the option was not given */
  bool given[OPTION_COUNT];           /* for a flag: and it is on */
} options;

/* Reads the command line and its case file, and checks that the options make sense together. */
bfsens_status options_parse(options *o, int argc, char **argv);

/* NULL, NaN and 0 for an option that has no value. */
const char *option_text(const options *o, option_id id);
double option_number(const options *o, option_id id);
int option_choice(const options *o, option_id id);

/* The value of an integer option, or `otherwise` if it has none. */
int option_integer(const options *o, option_id id, int otherwise);

bool option_applies(option_id id, command_id command);

/* Whether the objective has a term of a kind from `first` to `last`. */
bool options_have_objective(const options *o, objective_kind first, objective_kind last);
bool options_have_eigenvalue(const options *o);

/* Answers --help, --version and `help`, and says whether the command line was one of those. */
bool options_answer_help(int argc, char **argv, FILE *stream);

#endif
