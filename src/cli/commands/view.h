/* A view: how the command prints and draws the results of one analysis of the library. Each has a file in
 * this folder, and a line here and in the table of show/show.c. */
#ifndef BFSENS_CLI_COMMANDS_VIEW_H
#define BFSENS_CLI_COMMANDS_VIEW_H

#include "show/fields.h"
#include "show/flow_tables.h"

/* Only `name` and `tables` must be there. The functions that draw are called only with --out. */
typedef struct view {
  const char *name;    /* the analysis's own */
  const table *tables; /* of "results", up to one without a name */

  /* Draws and writes the fields of the main result, whose handles the study gives. */
  bfsens_status (*draw_fields)(const scene *s, double beta);

  /* Draws all the results of a flow. They have their details. */
  bfsens_status (*draw_results)(const scene *s, const record *results);

  /* Stands in for all the rest, for an analysis that solves no flow. */
  bfsens_status (*whole)(const job *j, record *document);

  const char *figure_label; /* of the main figure; NULL for the objective's name */
  const char *search_label; /* of the figure that ranks wavenumbers, if that is another */
} view;

extern const view flow_view;
extern const view optimize_view;
extern const view evaluate_view;
extern const view modes_view;
extern const view onset_view;
extern const view gain_view;
extern const view transient_view;
extern const view continue_view;
extern const view validate_view;
extern const view design_view;
extern const view simulate_view;
extern const view mesh_view;

#endif
