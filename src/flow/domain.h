/* Conditions as they fall on a space: which values are given, and which are unknown. */
#ifndef BFS_FLOW_DOMAIN_H
#define BFS_FLOW_DOMAIN_H

#include "fem/trace.h"
#include "flow/conditions.h"
#include "linalg/lu.h"

#include <bfsens/operator.h>

typedef enum bfs_node_kind {
  BFS_FREE_NODE,
  BFS_SLIP_NODE,
  BFS_SLIP_CORNER, /* between two symmetry boundaries */
  BFS_GIVEN_NODE
} bfs_node_kind;

/* The components that a problem has. At wavenumber 0, w is apart from the rest. */
typedef enum bfs_components { BFS_PLANAR, BFS_COMPLETE, BFS_SPANWISE_ONLY } bfs_components;

typedef struct bfs_unknowns {
  bfs_layout layout;
  bfs_analysis *analysis;
} bfs_unknowns;

typedef struct bfs_domain {
  bfs_object base;
  const bfsens_space *space;
  bfs_condition_kind *facet_kinds; /* a velocity of 0 counts as a wall */
  bfs_node_kind *node_kinds;
  double *normals; /* 2 for each node; of unit length at slip nodes */
  double *given;   /* a state that holds the given velocities */
  double *force;   /* the body force as a state, or NULL */
  bool has_outflow, has_symmetry;
  double net_inflow; /* of the given velocities; 0 if it is within the error of its quadrature */
  double length;     /* twice the area over the perimeter: the height of a channel */
  struct bfs_numbering *numbering;
} bfs_domain;

bfsens_status bfs_domain_create(const bfsens_space *space, const bfsens_conditions *conditions,
                                bfs_domain **domain);

/* A domain with the same kinds of condition on another space of the mesh, for disturbances only: it has no
 * given velocity and no force. */
bfsens_status bfs_domain_copy_kinds(const bfs_domain *domain, const bfsens_space *space, bfs_domain **copy);

/* Refuses velocities that pump fluid into a closed domain. */
bfsens_status bfs_domain_check_balance(const bfs_domain *domain);

/* Whether no boundary sets the level of the pressure. */
static inline bool bfs_domain_is_closed(const bfs_domain *domain, bfsens_parity parity) {
  return !domain->has_outflow && (parity == BFSENS_EVEN || !domain->has_symmetry);
}

/* The free unknowns, in the order of elimination; with `pinned`, all but the first pressure. They are
 * numbered on first use, from any thread, and live as long as the domain. */
bfsens_status bfs_domain_unknowns(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                                  bool pinned, const bfs_unknowns **unknowns);

/* The last stage of bfs_domain_create(). */
bfsens_status bfs_domain_order(bfs_domain *domain);

#endif
