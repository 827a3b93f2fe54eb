/** @file
 * Files: meshes, saved flows, profiles, checkpoints and VTU output.
 *
 * A file is written under a temporary name and then renamed, so a failure leaves the old one whole.
 */
#ifndef BFSENS_IO_H
#define BFSENS_IO_H

#include "nonlinear.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Fields on one space, gathered for a VTU file. */
typedef struct bfsens_vtu bfsens_vtu;

/** Reads a mesh from Gmsh 2.2 or 4.1 (ASCII or binary), FreeFem++ or Medit, recognised by its content.
 * @p regions lists the names or numbers of the surfaces that are fluid, or is NULL or empty for all. */
BFSENS_API bfsens_status bfsens_mesh_read(bfsens_context *context, const char *path, const char *regions,
                                          bfsens_mesh **mesh);

/** Writes a mesh with its tags, names and curved edges, as a text file in Gmsh's format 2.2. */
BFSENS_API bfsens_status bfsens_mesh_write(const bfsens_mesh *mesh, const char *path);

/** Saves a flow with its mesh and conditions. What came from a callback is saved by its nodal values. */
BFSENS_API bfsens_status bfsens_flow_save(const bfsens_flow *flow, const char *path);

/** Loads a flow as it was saved. To move it to another mesh or order, pass it to bfsens_flow_solve() as the
 * guess, with bfsens_flow_conditions(). */
BFSENS_API bfsens_status bfsens_flow_load(bfsens_context *context, const char *path, bfsens_flow **flow);

/** Reads a wall control from a CSV file, as bfsens_control_interpolate() takes it. The header names the
 * abscissa (`x`, `y` or `s`) and `value`, or `normal`, `tangential` and `spanwise` for three components.
 * For a force, it names `x`, `y` and any of `force_x`, `force_y` and `force_z`, at points in any order.
 * @p vector may hold a control vector for each spanwise harmonic. Their columns have names such as
 * `value_harmonic_2`, and those beyond the file's last are 0. */
BFSENS_API bfsens_status bfsens_control_read(const bfsens_control *control, const char *path, double *vector,
                                             bfsens_index vector_length);

/** Writes a checkpoint. */
BFSENS_API bfsens_status bfsens_simulation_save(const bfsens_simulation *simulation, const char *path);

/** Returns a simulation to a checkpoint of one that had the same flow, control, settings and probes. It then
 * goes on to the same result. */
BFSENS_API bfsens_status bfsens_simulation_restore(bfsens_simulation *simulation, const char *path);

/** Starts a VTU file of curved triangles of the space's order. */
BFSENS_API bfsens_status bfsens_vtu_create(const bfsens_space *space, bfsens_vtu **vtu);

/** Gives up the gathered fields. */
BFSENS_API void bfsens_vtu_free(bfsens_vtu *vtu);

/** Adds a state, as the point arrays `NAME_velocity` and `NAME_pressure`. */
BFSENS_API bfsens_status bfsens_vtu_add_state(bfsens_vtu *vtu, const char *name, const double *state,
                                              bfsens_index state_length);

/** Adds a value for each velocity node. */
BFSENS_API bfsens_status bfsens_vtu_add_scalar(bfsens_vtu *vtu, const char *name, const double *values,
                                               bfsens_index values_length);

/** Writes the file. */
BFSENS_API bfsens_status bfsens_vtu_write(const bfsens_vtu *vtu, const char *path);

/** Writes the predicted 3D flow at this amplitude over one wavelength, as @p layers layers of wedges. */
BFSENS_API bfsens_status bfsens_response_write_vtu(bfsens_response *response, double amplitude, int layers,
                                                   const char *path);

/** Writes a steady 3D flow over one wavelength, as @p layers layers of wedges. */
BFSENS_API bfsens_status bfsens_steady_write_vtu(const bfsens_steady *steady, int layers, const char *path);

/** Writes the present flow of a simulation over its span, as @p layers layers of wedges. */
BFSENS_API bfsens_status bfsens_simulation_write_vtu(const bfsens_simulation *simulation, int layers,
                                                     const char *path);

#ifdef __cplusplus
}
#endif

#endif
