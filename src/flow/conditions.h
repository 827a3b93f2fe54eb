/* Conditions as the user gave them, before they meet a mesh. */
#ifndef BFS_FLOW_CONDITIONS_H
#define BFS_FLOW_CONDITIONS_H

#include "core/formula.h"

#include <bfsens/flow.h>

/* A vector field: two formulas, or a callback, or nodal values on some space. It never changes. */
typedef struct bfs_source {
  bfs_object base;
  const char *text[2]; /* NULL unless it is given by formulas */
  const bfs_formula *formula[2];
  bfsens_vector_fn callback;
  void *data;
  const bfsens_space *space;
  const double *state;
} bfs_source;

typedef enum bfs_condition_kind {
  BFS_OUTFLOW,
  BFS_PERIODIC,
  BFS_SYMMETRY,
  BFS_SLIP,
  BFS_PARABOLIC, /* from here to BFS_WALL, the velocity is given */
  BFS_VELOCITY,
  BFS_WALL,
  BFS_PRESSURE, /* the facets of this kind count as BFS_OUTFLOW */
  BFS_PLUG,     /* and those of these two as BFS_VELOCITY */
  BFS_TABLE
} bfs_condition_kind;

/* The arguments of bfsens_conditions_set_table(). */
typedef struct bfs_inflow_table {
  bfsens_abscissa coordinate;
  bfsens_index rows;
  int components; /* 1 for the normal speed, 2 for u and v */
  const double *positions, *values;
} bfs_inflow_table;

typedef struct bfs_condition {
  bfs_condition_kind kind;
  const char *tags;
  double value;               /* the peak of BFS_PARABOLIC, the speed of BFS_PLUG, or the BFS_PRESSURE */
  const bfs_source *velocity; /* of BFS_VELOCITY */
  const char *other;          /* the second side of BFS_PERIODIC */
  bfs_inflow_table table;     /* of BFS_TABLE */
  struct bfs_condition *next;
} bfs_condition;

struct bfsens_conditions {
  bfs_object base;
  double viscosity;
  bfs_condition *first, *last; /* in the order given */
  const bfs_source *force;     /* NULL if there is none */
  const char *mirrors;         /* NULL for all symmetry boundaries */
};

/* A source whose values are the u and v of a state. */
bfsens_status bfs_source_from_state(const bfsens_space *space, const double *state, bfs_source **source);
bfsens_status bfs_source_from_callback(bfsens_context *context, bfsens_vector_fn callback, void *data,
                                       bfs_source **source);
bfsens_status bfs_source_value(const bfs_source *source, const double xy[2], double value[2]);

/* Sets u and v of a state. */
bfsens_status bfs_source_sample(const bfs_source *source, const bfsens_space *space, double *state);

/* Appends a copy of a condition. */
bfsens_status bfs_conditions_add(bfsens_conditions *conditions, const bfs_condition *condition);
bfsens_status bfs_conditions_set_force(bfsens_conditions *conditions, const bfs_source *force);
bfsens_status bfs_conditions_copy(const bfsens_conditions *conditions, bfsens_conditions **copy);

/* Whether they hold a periodic pair, which only a mesh with matching sides can take. */
bool bfs_conditions_are_periodic(const bfsens_conditions *conditions);

#endif
