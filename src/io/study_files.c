/* A study is made here, since this layer supplies what it needs of files. */
#include "core/locale.h"
#include "io/case_file.h"
#include "io/file.h"
#include "io/profile.h"
#include "io/write_control.h"
#include "study/study.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bfsens_status refuse(bfsens_context *context, const char *path, bool to_write, int error) {
  char reason[128] = "unknown error";
  (void)strerror_r(error, reason, sizeof reason);
  return BFS_FAIL(context, BFSENS_ERROR_FILE, "Cannot %s '%.500s': %s. %s", to_write ? "write" : "read", path,
                  reason,
                  to_write ? "Choose a place that you can write to, and that has room." : "Check the path.");
}

static bfsens_status check_readable(bfsens_context *context, const char *path) {
  struct stat facts;
  if (stat(path, &facts) != 0 || access(path, R_OK) != 0)
    return refuse(context, path, false, errno);
  return S_ISDIR(facts.st_mode)
             ? BFS_FAIL(context, BFSENS_ERROR_FILE, "'%.500s' is a folder. Give a file.", path)
             : BFSENS_OK;
}

static bfsens_status check_writable(bfsens_context *context, const char *path) {
  BFS_SCRATCH(scratch, context);
  bfs_output *trial = NULL;
  return bfs_output_open(&scratch, path, &trial);
}

static bfsens_status prepare_folder(bfsens_context *context, const char *folder) {
  static const char trial[] = "/bfsens";
  BFS_SCRATCH(scratch, context);
  const size_t size = strlen(folder) + sizeof trial;
  char *path = BFS_NEW(&scratch, char, (bfsens_index)size);
  BFS_ALLOCATED(&scratch);
  (void)snprintf(path, size, "%s%s", folder, trial);

  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (access(path, F_OK) != 0 && mkdir(path, 0777) != 0 && errno != EEXIST)
      return refuse(context, folder, true, errno);
    *slash = '/';
  }

  path[strlen(folder) + 1] = '\0'; /* with its slash, the path of an ordinary file is refused */
  return access(path, W_OK | X_OK) == 0 ? BFSENS_OK : refuse(context, folder, true, errno);
}

static bool is_ordinary(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

static bfsens_status read_whole(bfs_pool *pool, const char *path, const char **bytes, size_t *length) {
  bfs_span content;
  BFS_TRY(bfs_file_read(pool, path, &content));
  *bytes = content.start;
  *length = content.length;
  return BFSENS_OK;
}

static bfsens_status write_whole(bfsens_context *context, const char *path, const char *text) {
  BFS_SCRATCH(scratch, context);
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  bfs_output_write(output, text, strlen(text));
  return bfs_output_commit(output);
}

/* ParaView's collection of files in time. */
static bfsens_status write_series(bfsens_context *context, const char *stem, bfsens_index count,
                                  double interval, const char *path) {
  static const char head[] =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
  static const char tail[] = "  </Collection>\n</VTKFile>\n";
  BFS_C_LOCALE;
  BFS_SCRATCH(scratch, context);
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));

  bfs_output_write(output, head, strlen(head));
  for (bfsens_index i = 0; i < count; i++) {
    char line[256];
    (void)snprintf(line, sizeof line, "    <DataSet timestep=\"%.12g\" file=\"%s_%05lld.vtu\"/>\n",
                   (double)i * interval, stem, (long long)i);
    bfs_output_write(output, line, strlen(line));
  }
  bfs_output_write(output, tail, strlen(tail));
  return bfs_output_commit(output);
}

static const bfs_files files = {
    .check_readable = check_readable,
    .check_writable = check_writable,
    .prepare_folder = prepare_folder,
    .is_ordinary = is_ordinary,
    .read = read_whole,
    .write = write_whole,
    .remove = unlink,
    .read_case = bfs_case_read,
    .read_mesh = bfsens_mesh_read,
    .write_mesh = bfsens_mesh_write,
    .read_inflow = bfsens_conditions_read_table,
    .load_flow = bfsens_flow_load,
    .save_flow = bfsens_flow_save,
    .read_control = bfsens_control_read,
    .read_harmonics = bfs_read_harmonics,
    .write_control = bfsens_control_write,
    .write_harmonics = bfs_write_harmonics,
    .write_profiles = bfs_write_profiles,
    .write_tensor = bfs_write_tensor,
    .read_import = bfsens_import_read,
    .import_mesh = bfsens_import_mesh,
    .import_velocity = bfsens_import_velocity,
    .import_flow = bfsens_import_flow,
    .export_control = bfsens_control_export,
    .write_response = bfsens_response_write_vtu,
    .write_steady = bfsens_steady_write_vtu,
    .write_simulation = bfsens_simulation_write_vtu,
    .write_series = write_series,
    .save_simulation = bfsens_simulation_save,
    .restore_simulation = bfsens_simulation_restore,
};

bfsens_status bfsens_study_create(bfsens_context *context, const char *kind, bfsens_study **study) {
  BFS_OUTPUT(context, study);
  BFS_NOT_NULL(NULL, context);
  BFS_NOT_NULL(context, kind);
  return bfs_study_create(context, kind, &files, study);
}
