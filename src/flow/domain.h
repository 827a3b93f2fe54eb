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
  BFS_SLIP_CORNER, /* between two symmetry or slip boundaries */
  BFS_GIVEN_NODE
} bfs_node_kind;

/* The components that a problem has. At wavenumber 0, w is apart from the rest. */
typedef enum bfs_components { BFS_PLANAR, BFS_COMPLETE, BFS_SPANWISE_ONLY } bfs_components;

typedef struct bfs_unknowns {
  bfs_layout layout;
  bfs_symbolic *symbolic;
} bfs_unknowns;

/* Something that the conditions may not mean, and a facet at which it is worst. */
typedef struct bfs_doubt {
  double size;
  bfsens_index facet;
} bfs_doubt;

typedef struct bfs_domain {
  bfs_object base;
  const bfsens_space *space;

  /* For each facet. */
  bfs_condition_kind *facet_kinds; /* up to BFS_WALL; a velocity of 0 counts as a wall */
  bool *solid;                     /* as bfsens_flow_is_solid() says */
  bool *mirrors;                   /* odd disturbances are odd about it */
  double *pressures;               /* that is given on an outflow */
  bfsens_index *partners;          /* in a periodic pair, or -1; it runs the other way */
  bfsens_index *links;             /* as for bfs_facet_beside(): they lead across periodic pairs */

  /* For each node. */
  bfs_node_kind *node_kinds;
  bfsens_index *twins, *pressure_twins; /* the least node that periodic pairs make the same point */
  double *tangents;                     /* 2 each: the unit vector along which a slip node moves, else 0 */
  bool *on_mirror;
  double *odd_ways; /* as `tangents`, for an odd disturbance on a mirror */

  double *given;                     /* a state that holds the given velocities */
  double *force;                     /* the body force as a state, or NULL */
  double *load;                      /* what the given pressures add to the residual, or NULL */
  const struct bfs_slip_terms *slip; /* NULL unless a slip or symmetry boundary is curved */
  bool has_outflow, has_symmetry;    /* the second counts mirrors only */
  double net_inflow;       /* of the given velocities; 0 if it is within the error of its quadrature */
  double length;           /* twice the area over the perimeter: the height of a channel */
  double drive;            /* the largest body force, or given pressure over `length` */
  bfs_doubt lost_flux;     /* the part of a given velocity's flux that the ends of its boundary lose */
  bfs_doubt bent_symmetry; /* the angle through which the symmetry boundaries curve */
  struct bfs_numbering *numbering;
} bfs_domain;

bfsens_status bfs_domain_create(const bfsens_space *space, const bfsens_conditions *conditions,
                                bfs_domain **domain);

/* A domain with the same kinds of condition on another space of the mesh, for disturbances only: it has no
 * given velocity and no force. */
bfsens_status bfs_domain_copy_kinds(const bfs_domain *domain, const bfsens_space *space, bfs_domain **copy);

/* The same domain with other mirrors; NULL stands for all symmetry boundaries. It shares all else. */
bfsens_status bfs_domain_with_mirrors(const bfs_domain *domain, const char *mirrors, bfs_domain **copy);

/* Refuses conditions without one steady flow: velocities that pump fluid into a closed domain, and a periodic
 * domain in which nothing holds the fluid back. */
bfsens_status bfs_domain_check_balance(const bfs_domain *domain);

/* Warns of conditions and walls that are not what they seem to be. */
bfsens_status bfs_domain_warn(const bfs_domain *domain);

/* As bfs_wall_traces(), but a wall that runs through a periodic pair is one trace. */
static inline bfsens_status bfs_domain_traces(bfs_pool *pool, const bfs_domain *domain, const bool *selected,
                                              bfs_traces *traces) {
  return bfs_linked_traces(pool, domain->space, domain->links, selected, traces);
}

/* Whether the fluid slides along a facet. */
static inline bool bfs_domain_slides(const bfs_domain *domain, bfsens_index facet) {
  return domain->facet_kinds[facet] == BFS_SYMMETRY || domain->facet_kinds[facet] == BFS_SLIP;
}

/* Whether the boundary makes about a right angle round the fluid at this end of a facet. */
bool bfs_domain_is_square(const bfs_domain *domain, bfsens_index facet, int end);

/* Whether no boundary sets the level of the pressure. */
static inline bool bfs_domain_is_closed(const bfs_domain *domain, bfsens_parity parity) {
  return !domain->has_outflow && (parity == BFSENS_EVEN || !domain->has_symmetry);
}

/* The free unknowns, in the order of elimination; with `pinned`, all but the first pressure. They are
 * numbered on first use, from any thread, and live as long as the domain. */
bfsens_status bfs_domain_unknowns(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                                  bool pinned, const bfs_unknowns **unknowns);

/* Gives a new counted object of `size` bytes the members of another, which it keeps alive. */
bfsens_status bfs_share_members(void *object, const void *original, size_t size);

/* The stages of bfs_domain_create(), in their order. `owners` gives the condition that holds on each facet.
 *
 * periodic.c: the partners of one condition's facets; then the links and the twins. */
bfsens_status bfs_domain_pair(bfs_domain *domain, const bfs_condition *condition,
                              const bfs_condition **owners);
void bfs_domain_join(bfs_domain *domain);

/* inflow.c: the given velocities, with their fluxes, and which of their facets are solid or at rest. */
bfsens_status bfs_domain_give_velocities(bfs_domain *domain, const bfsens_conditions *conditions,
                                         const bfs_condition **owners);

/* nodes.c: the kinds and tangents of the nodes; then what `mirrors` makes of them. */
void bfs_domain_mark_nodes(bfs_domain *domain);
bfsens_status bfs_domain_mark_mirrors(bfs_domain *domain);

/* slip.c: the terms of curved slip and symmetry boundaries, if there are any. */
bfsens_status bfs_domain_assemble_slip(bfs_domain *domain);

/* unknowns.c: the order of elimination, made anew or taken from a domain that outlives this one. */
bfsens_status bfs_domain_order(bfs_domain *domain);
bfsens_status bfs_domain_share_order(bfs_domain *domain, const bfs_domain *original);

#endif
