/* From control vectors to the files of a 3D code. */
#include "core/locale.h"
#include "io/export/stl.h"
#include "io/export/tables.h"

#include <bfsens/exchange.h>
#include <math.h>

/* Straight lines between this many planes in each of the shortest waves lose 0.14 % of its amplitude. */
enum { PLANES_PER_WAVE = 48, MOST_HARMONICS = 64 };

static bfsens_status check_format(const bfs_actuation *actuation, bfsens_export_format format) {
  bfsens_context *context = bfs_context_of(actuation);
  const bool deforms = bfs_is_deformation(actuation);
  const bool blows = actuation->wall && !deforms;
  BFS_REQUIRE(context, (unsigned)format <= BFSENS_EXPORT_CSV,
              "There is no format %d. Give a bfsens_export_format.", (int)format);
  BFS_REQUIRE(context, format != BFSENS_EXPORT_STL || deforms,
              "An STL file holds a deformed wall, but this control is %s. Export it as %s.",
              blows ? "blowing" : "a force", blows ? "openfoam or csv" : "csv");
  BFS_REQUIRE(context, format != BFSENS_EXPORT_OPENFOAM || blows,
              "OpenFOAM's boundaryData holds blowing, but this control is %s. Export it as %s.",
              deforms ? "a deformation" : "a force", deforms ? "stl or csv" : "csv");
  return BFSENS_OK;
}

bfsens_status bfsens_control_export(const bfsens_control *control, const double *vectors,
                                    bfsens_index vectors_length, double beta, double amplitude,
                                    bfsens_export_format format, const char *path) {
  BFS_NOT_NULL(NULL, control);
  bfsens_context *context = bfs_context_of(control);
  const bfs_actuation *actuation = control->actuation;
  const bfsens_index harmonics = vectors_length > actuation->size ? vectors_length / actuation->size : 1;
  BFS_NOT_NULL(context, path);
  BFS_FINITE_ARRAY(context, vectors, harmonics * actuation->size);
  BFS_REQUIRE(context, harmonics <= (beta == 0 ? 1 : MOST_HARMONICS),
              "The control has %lld harmonics. Give up to %d, or one if beta is 0.", (long long)harmonics,
              MOST_HARMONICS);
  BFS_REQUIRE(context, (beta == 0 || (beta > 0 && isnormal(beta))) && isfinite(amplitude),
              "The wavenumber is %g and the amplitude %g. Give finite ones, and a wavenumber of 0 or more.",
              beta, amplitude);
  BFS_TRY(check_format(actuation, format));

  BFS_SCRATCH(scratch, context);
  const bfsens_index length = actuation->components * actuation->point_count;
  double *values = BFS_NEW(&scratch, double, harmonics *length);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < harmonics; k++)
    bfs_actuation_expand(actuation, vectors + k * actuation->size, values + k * length);
  bfs_scale(harmonics * length, amplitude, values);

  BFS_C_LOCALE;
  const bfs_export design = {.actuation = actuation,
                             .harmonics = (int)harmonics,
                             .intervals = beta == 0 ? 1 : PLANES_PER_WAVE * (int)harmonics,
                             .span = beta == 0 ? 1 : 2 * BFS_PI / beta,
                             .is_uniform = beta == 0,
                             .values = values};
  if (format == BFSENS_EXPORT_STL)
    return bfs_export_stl(&design, path);
  return format == BFSENS_EXPORT_CSV ? bfs_export_csv(&design, path) : bfs_export_openfoam(&design, path);
}
