/* The flow that a running study has at hand, as the command sees it when it is told of an event. */
#ifndef BFSENS_CLI_SHOW_SCENE_H
#define BFSENS_CLI_SHOW_SCENE_H

#include "figure/figure.h"
#include "job.h"

#include <math.h>

typedef struct scene {
  job *job;
  bfsens_study *study;
  record *present; /* the study's "_present", with its details */
  arena memory;
  const char *objective_label;
  bfsens_flow *flow;
  bfsens_space *space;
  bfsens_objective *objective; /* these two may be NULL */
  bfsens_control *control;
  const char *caption; /* says which Re or viscosity this is */
  const char *folder;
  bool is_step, has_eigenvalue;
  double extent[4], body[4]; /* x_min, x_max, y_min and y_max: of the domain, and of the bodies in it */
  double body_size;          /* 0 if there is none */
} scene;

/* Declares a scene that ends with its block. */
#define SCENE(name) __attribute__((cleanup(scene_end))) scene name = {0}
bfsens_status scene_begin(scene *s, job *j);
void scene_end(scene *s);

/* An objective as it was typed, in words for a figure: "drag:cylinder" is "drag on cylinder". */
const char *objective_in_words(arena *memory, const char *typed);

/* Such as "drag on cylinder" and "normal velocity of upper"; NULL if there is none. */
const char *objective_name(const scene *s);
const char *control_name(const scene *s);

/* The flow and the wavenumber, for the title of a figure. */
const char *scene_place(arena *memory, const scene *s, double beta);

bfsens_status base_flow_state(arena *memory, const scene *s, double **state);

/* A named array of the main result; see bfsens_study_field(). */
bfsens_status scene_field(arena *memory, const scene *s, const char *name, double **values);

/* A tag that selects this boundary alone. */
const char *boundary_tag(arena *memory, const bfsens_mesh *mesh, bfsens_index boundary);

/* Every process computes what goes in a file, since that may take solves that they share. These write it if
 * this process should. Names have no extension. */
bool scene_writes(const scene *s);
bfsens_status scene_write_figure(const scene *s, const figure *f, const char *name);
bfsens_status scene_write_vtu(const scene *s, const bfsens_vtu *vtu, const char *name);
bfsens_status scene_write_csv(const scene *s, const char *name, const csv_column *columns,
                              bfsens_index column_count, bfsens_index row_count);

#endif
