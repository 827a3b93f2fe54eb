/** @file
 * Other programs' flows in, and designs out. docs/exchange.md describes the files.
 */
#ifndef BFSENS_EXCHANGE_H
#define BFSENS_EXCHANGE_H

#include "io.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The mesh and the velocity of another program's 2D flow. It never changes once read. */
typedef struct bfsens_import bfsens_import;

/** The files in which a design goes to a 3D code. */
typedef enum bfsens_export_format {
  BFSENS_EXPORT_STL = 0, /**< For a deformation: a closed surface, with a named part for each boundary. */
  BFSENS_EXPORT_OPENFOAM = 1, /**< For blowing: a folder `boundaryData`, with a folder for each wall. */
  BFSENS_EXPORT_CSV = 2       /**< For any actuator: points, with the Cartesian components of the control. */
} bfsens_export_format;

/** Reads a flow from one of VTK's files, recognised by its content: `.vtu`, `.vtp`, `.vtm`, `.pvtu`, `.pvd`
 * or legacy `.vtk`. It holds triangles and quadrilaterals, or one layer of hexahedra and prisms.
 *
 * @p velocity_name names a vector array, or two scalar ones as in "ux,uy". With NULL or an empty name, the
 * array is the one with a usual name, such as `U` or `velocity`, or else the only vector. */
BFSENS_API bfsens_status bfsens_import_read(bfsens_context *context, const char *path,
                                            const char *velocity_name, bfsens_import **imported);

/** Gives up an import. */
BFSENS_API void bfsens_import_free(bfsens_import *imported);

/** Gives a handle to the file's mesh, in triangles. Its boundaries are the file's named blocks, or its
 * labelled lines. Where it has none, see bfsens_mesh_tag_places(). */
BFSENS_API bfsens_status bfsens_import_mesh(const bfsens_import *imported, bfsens_mesh **mesh);

/** Evaluates the file's velocity at the points @p xy: u and v for each. A point outside the file's mesh takes
 * the value of the nearest point inside. */
BFSENS_API bfsens_status bfsens_import_velocity(const bfsens_import *imported, const double *xy,
                                                bfsens_index xy_length, double *velocity,
                                                bfsens_index velocity_length);

/** Makes a flow from the file's velocity, on a space of the file's mesh or of any other of the same domain.
 *
 * With @p converge, Newton's method converges it; if that fails, continuation does, with a warning. Without,
 * it is used as it is. A warning names the viscosity that the file fits, if that fits much better than the
 * one given. @p residual receives bfsens_flow_residual() of the file's velocity, and @p relative_change the
 * L2 norm of what converging changed, over that of the flow. Either may be NULL. */
BFSENS_API bfsens_status bfsens_import_flow(const bfsens_import *imported, const bfsens_space *space,
                                            const bfsens_conditions *conditions, int converge,
                                            double *residual, double *relative_change, bfsens_flow **flow);

/** Gives a mesh a further boundary for each **place** in a list of tags, with the place as its name.
 *
 * The place `x:0` holds the boundary edges on the line x = 0, `y:1:2` those within that range of y, and
 * `x::0/y:1` those that meet both conditions. Other words of the list are passed over, except `untagged`: the
 * edges that have no tag by then keep that name, even if a later place holds them too. */
BFSENS_API bfsens_status bfsens_mesh_tag_places(const bfsens_mesh *mesh, const char *tags,
                                                bfsens_mesh **tagged);

/** Fails if some boundary edges have no tag, with a message that lists their places. */
BFSENS_API bfsens_status bfsens_mesh_require_tags(const bfsens_mesh *mesh);

/** Writes the control `amplitude * (sum over k of c_k cos(k beta z))` for a 3D code, over one wavelength from
 * z = 0. A spanwise component varies as `sin(k beta z)`.
 *
 * @p vectors holds the control vectors c_1, c_2 and so on; usually there is one. With a @p beta of 0 the
 * control is uniform from z = 0 to 1. @p path is a file, or for OpenFOAM a folder, which is created. */
BFSENS_API bfsens_status bfsens_control_export(const bfsens_control *control, const double *vectors,
                                               bfsens_index vectors_length, double beta, double amplitude,
                                               bfsens_export_format format, const char *path);

#ifdef __cplusplus
}
#endif

#endif
