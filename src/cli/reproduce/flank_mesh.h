/* A mesh of the step that resolves the flank of the paper's deformation. */
#ifndef BFSENS_CLI_REPRODUCE_FLANK_MESH_H
#define BFSENS_CLI_REPRODUCE_FLANK_MESH_H

#include "support.h"

/* 3D flows take a shorter and coarser mesh than the rest of the report. */
#define SHORT_OUTLET 25.0
#define SHORT_DENSITY 0.7

/* `density` is that of the report. The caller frees the mesh, after a failure too. */
bfsens_status flank_mesh_create(bfsens_context *context, double density, bfsens_mesh **mesh);

#endif
