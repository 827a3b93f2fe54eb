/* Format 1 of the digest is fixed, so that a folder resumes under any later release: the text "1.0.0", the
 * kind of study, the name and the text of each setting that was given and is not incidental, in the order of
 * bfs_option_id, and the viscosity. A file counts by its content. A new option changes nothing while it is
 * not given. */
#include "study/resume.h"

#include "study/json.h"

#include <string.h>

static const char format_1[] = "1.0.0";

/* FNV-1a, 64 bits. */
static void digest_bytes(uint64_t *digest, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    *digest = (*digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3;
}

static void digest_text(uint64_t *digest, const char *text) {
  digest_bytes(digest, text, strlen(text) + 1);
}

static bfsens_status digest_file(const bfs_subject *s, uint64_t *digest, const char *path) {
  BFS_SCRATCH(scratch, s->context);
  const char *bytes = NULL;
  size_t length = 0;
  BFS_TRY(s->run->files->read(&scratch, path, &bytes, &length));
  digest_bytes(digest, bytes, length);
  return BFSENS_OK;
}

/* A mesh from a pipe or a handle counts by what was read. */
static bfsens_status digest_mesh(const bfs_subject *s, uint64_t *digest) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_space_mesh(s->space, &mesh));
  const bfsens_index coordinates = 2 * bfsens_mesh_node_count(mesh);
  const bfsens_index corners = bfsens_mesh_nodes_per_triangle(mesh) * bfsens_mesh_triangle_count(mesh);
  double *xy = BFS_NEW(&scratch, double, coordinates);
  bfsens_index *nodes = BFS_NEW(&scratch, bfsens_index, corners);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_mesh_nodes(mesh, xy, coordinates));
  BFS_TRY(bfsens_mesh_triangles(mesh, nodes, corners));
  digest_bytes(digest, xy, (size_t)coordinates * sizeof *xy);
  digest_bytes(digest, nodes, (size_t)corners * sizeof *nodes);

  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index tag = bfsens_mesh_boundary_tag(mesh, b);
    const bfsens_index count = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    bfsens_index *ends = BFS_NEW(&scratch, bfsens_index, count);
    BFS_ALLOCATED(&scratch);

    BFS_TRY(bfsens_mesh_boundary_edges(mesh, b, ends, count));
    digest_bytes(digest, &tag, sizeof tag);
    digest_text(digest, bfsens_mesh_boundary_name(mesh, b));
    digest_bytes(digest, ends, (size_t)count * sizeof *ends);
  }
  return BFSENS_OK;
}

/* An import may be many files, so it counts by its mesh and its velocity. */
static bfsens_status digest_import(const bfs_subject *s, uint64_t *digest) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index length = 2 * bfsens_space_node_count(s->space);
  double *xy = BFS_NEW(&scratch, double, length);
  double *velocity = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_space_nodes(s->space, xy, length));
  BFS_TRY(s->run->files->import_velocity(s->imported, xy, length, velocity, length));
  digest_bytes(digest, velocity, (size_t)length * sizeof *velocity);
  return digest_mesh(s, digest);
}

/* Whether a setting that is incidental as a rule decides the points of this study. */
static bool is_decisive(const bfs_settings *o, int id) {
  switch (id) {
  case BFS_OPT_TIME: /* a simulation can go on to a later one */
    return o->kind == BFS_KIND_TRANSIENT;
  case BFS_OPT_EXPORT: /* each point writes its own */
    return o->kind == BFS_KIND_VALIDATE || o->kind == BFS_KIND_DESIGN;
  case BFS_OPT_BETA: /* the mesh is adapted to the best of the list */
    return o->given[BFS_OPT_ADAPT];
  default:
    return false;
  }
}

static bool counts(const bfs_settings *o, int id) {
  const bool drawn_last = (id == BFS_OPT_VTU_3D || id == BFS_OPT_LAYERS) && o->kind == BFS_KIND_SIMULATE;
  return o->given[id] && (!(bfs_options[id].traits & BFS_TRAIT_INCIDENTAL) || is_decisive(o, id)) &&
         !drawn_last;
}

/* Whether the value's text, with the content of its file, says all of it. */
static bool is_legible(const bfs_subject *s, int id, const bfs_option_value *value) {
  if (value->file)
    return s->run->files->is_ordinary(value->file);
  return !value->handle && bfs_options[id].syntax != BFS_SYNTAX_INPUT;
}

static bfsens_status digest_value(const bfs_subject *s, uint64_t *digest, int id,
                                  const bfs_option_value *value) {
  const bfs_option_spec *spec = &bfs_options[id];
  const bool is_switch =
      spec->syntax == BFS_SYNTAX_FLAG || (spec->syntax == BFS_SYNTAX_FLAG_OR_TAGS && !value->tags);
  digest_text(digest, spec->name);
  if (id == BFS_OPT_IMPORT)
    return digest_import(s, digest);
  if (!is_legible(s, id, value))
    return digest_mesh(s, digest);
  if (spec->syntax != BFS_SYNTAX_INPUT && !is_switch)
    digest_text(digest, value->text);
  return value->file ? digest_file(s, digest, value->file) : BFSENS_OK;
}

static bfsens_status digest_settings(bfs_subject *s) {
  const bfs_settings *o = s->settings;
  uint64_t digest = 0xCBF29CE484222325;
  digest_text(&digest, format_1);
  digest_text(&digest, bfs_kinds[o->kind].name);
  for (int id = 0; id < BFS_OPTION_COUNT; id++)
    for (const bfs_option_value *value = o->values[id]; value && counts(o, id); value = value->next)
      BFS_TRY(digest_value(s, &digest, id, value));
  digest_bytes(&digest, &s->viscosity, sizeof s->viscosity);
  s->digest = digest;

  const char *folder = bfs_format(s->store, "%s/resume", s->folder);
  BFS_TRY(bfs_store_check(s->store, BFSENS_OK));
  return bfs_subject_writes(s) ? s->run->files->prepare_folder(s->context, folder) : BFSENS_OK;
}

bool bfs_resume_is_possible(const bfs_subject *s) {
  for (int id = 0; id < BFS_OPTION_COUNT; id++)
    for (const bfs_option_value *value = s->settings->values[id]; value && counts(s->settings, id);
         value = value->next)
      if (id != BFS_OPT_MESH && !is_legible(s, id, value))
        return false;
  return s->folder != NULL;
}

bool bfs_resume_applies(const bfs_subject *s) {
  const bfs_settings *o = s->settings;
  const bool sweeps = bfs_setting_choice(o, BFS_OPT_BETA) == BFS_FORM_LIST &&
                      bfs_setting_length(o, BFS_OPT_BETA) > 1 &&
                      !(o->kind == BFS_KIND_MODES && o->given[BFS_OPT_ONSET]);
  return (sweeps || bfs_settings_flows(o)->count > 1) && bfs_resume_is_possible(s);
}

bfsens_status bfs_resume_path(bfs_subject *s, const char *work, double number, const char **path) {
  if (!s->digest)
    BFS_TRY(digest_settings(s));
  uint64_t digest = s->digest;
  digest_text(&digest, work);
  digest_bytes(&digest, &number, sizeof number);
  *path = bfs_format(s->store, "%s/resume/%016llx", s->folder, (unsigned long long)digest);
  return bfs_store_check(s->store, BFSENS_OK);
}

bfsens_status bfs_resume_load(const bfs_subject *s, const char *path, bfs_record **r) {
  BFS_SCRATCH(scratch, s->context);
  const char *file = bfs_format(s->store, "%s.json", path);
  const char *text = "";
  size_t length = 0;
  if (bfs_subject_writes(s) && s->run->files->is_ordinary(file) &&
      s->run->files->read(&scratch, file, &text, &length) == BFSENS_ERROR_MEMORY)
    return BFSENS_ERROR_MEMORY;

  *r = bfs_json_read(s->store, text);
  const bfs_record *results = bfs_record_at(*r, "results");
  bool whole = bfs_record_length(results) > 0;
  for (bfsens_index i = 0; i < bfs_record_length(results); i++)
    whole &= bfs_record_item(results, i) && bfs_record_item(results, i)->kind == BFS_RECORD_MAP;
  *r = whole ? *r : NULL;
  return bfs_run_share(s->run, 0, r);
}

bfsens_status bfs_resume_save(const bfs_subject *s, const char *path, const bfs_record *r) {
  BFS_SCRATCH(scratch, s->context);
  const char *file = bfs_format(s->store, "%s.json", path);
  const char *text = NULL;
  BFS_TRY(bfs_store_check(s->store, bfs_json_write(&scratch, r, true, &text)));
  s->run->has_saved = true;
  return bfs_subject_writes(s) ? s->run->files->write(s->context, file, text) : BFSENS_OK;
}

/* The library gives each warning once, so a point carries all those of its flow so far. */
bfs_record *bfs_resume_record(const bfs_subject *s, bfs_record *results, bfsens_index first_warning) {
  bfs_record *r = bfs_map_create(s->store);
  bfs_record_set(r, "results", results);
  for (bfsens_index i = first_warning; i < bfs_record_length(s->run->warnings); i++)
    bfs_record_set(bfs_record_list(r, "warnings"), NULL, bfs_record_item(s->run->warnings, i));
  return r;
}

void bfs_resume_repeat_warnings(const bfs_subject *s, const bfs_record *r) {
  const bfs_record *warnings = bfs_record_at(r, "warnings");
  for (bfsens_index i = 0; i < bfs_record_length(warnings); i++) {
    const char *text = bfs_record_text(bfs_record_item(warnings, i), "");
    if (text)
      bfs_run_keep_warning(s->run, text);
  }
}
