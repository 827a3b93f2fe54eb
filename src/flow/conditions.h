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
  BFS_SYMMETRY,
  BFS_PARABOLIC,
  BFS_VELOCITY,
  BFS_WALL
} bfs_condition_kind;

typedef struct bfs_condition {
  bfs_condition_kind kind;
  const char *tags;
  double peak;                /* of BFS_PARABOLIC */
  const bfs_source *velocity; /* of BFS_VELOCITY */
  struct bfs_condition *next;
} bfs_condition;

struct bfsens_conditions {
  bfs_object base;
  double viscosity;
  bfs_condition *first, *last; /* in the order given */
  const bfs_source *force;     /* NULL if there is none */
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

#endif
