/* Work that a later run can take up. It is filed under a digest of its settings, so that a run with other
 * settings never finds it. */
#include "study/study.h"

#include <errno.h>
#include <string.h>

/* FNV-1a, 64 bits. */
static void digest_bytes(uint64_t *digest, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    *digest = (*digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3;
}

static void digest_text(uint64_t *digest, const char *text) {
  digest_bytes(digest, text, strlen(text) + 1);
}

static bfsens_status digest_file(uint64_t *digest, const char *path) {
  FILE *stream = fopen(path, "rb");
  if (!stream)
    return FAIL(BFSENS_ERROR_FILE, "Cannot read '%s': %s. Leave it in place during the run.", path,
                strerror(errno));
  char block[1 << 14];
  for (size_t size = sizeof block; size == sizeof block;) {
    size = fread(block, 1, sizeof block, stream);
    digest_bytes(digest, block, size);
  }
  (void)fclose(stream);
  return BFSENS_OK;
}

static bfsens_status digest_settings(study *s) {
  const options *o = s->options;
  uint64_t digest = 0xCBF29CE484222325;
  digest_text(&digest, bfsens_version());
  digest_text(&digest, command_specs[o->command].name);
  for (int id = 0; id < OPTION_COUNT; id++) {
    const option_spec *spec = &option_specs[id];
    const bool drawn_last = (id == OPT_VTU_3D || id == OPT_LAYERS) && o->command == COMMAND_SIMULATE;
    if (spec->traits & TRAIT_INCIDENTAL || drawn_last || !o->given[id])
      continue;
    for (const option_value *value = o->values[id]; value; value = value->next) {
      digest_text(&digest, spec->name);
      if (spec->syntax == SYNTAX_INPUT)
        TRY(digest_file(&digest, value->text));
      else if (spec->syntax != SYNTAX_FLAG)
        digest_text(&digest, value->text);
    }
  }
  digest_bytes(&digest, &s->viscosity, sizeof s->viscosity);
  s->digest = digest;
  return study_writes(s) ? folder_prepare(arena_format(&s->memory, "%s/resume", s->folder)) : BFSENS_OK;
}

bool resume_applies(const study *s) {
  const option_value *beta = s->options->values[OPT_BETA];
  const bool sweeps = beta && beta->choice == BETA_LIST && beta->count > 1 &&
                      !(s->options->command == COMMAND_MODES && s->options->given[OPT_ONSET]);
  return s->folder && (sweeps || base_flow_count(s->options) > 1);
}

bfsens_status resume_path(study *s, const char *work, double number, const char **path) {
  if (!s->digest)
    TRY(digest_settings(s));
  uint64_t digest = s->digest;
  digest_text(&digest, work);
  digest_bytes(&digest, &number, sizeof number);
  *path = arena_format(&s->memory, "%s/resume/%016llx", s->folder, (unsigned long long)digest);
  return BFSENS_OK;
}

void resume_load(const study *s, const char *path, record **r) {
  SCRATCH(scratch);
  RECORD(saved) = study_writes(s) ? json_object_from_file(arena_format(&scratch, "%s.json", path)) : NULL;
  const record *results = record_at(saved, "results");
  bool whole = list_length(results) > 0;
  for (bfsens_index i = 0; i < list_length(results); i++)
    whole &= json_object_is_type(list_at(results, i), json_type_object);
  *r = whole ? json_object_get(saved) : NULL;
  job_share(s->job, 0, r);
}

bfsens_status resume_save(const study *s, const char *path, record *r) {
  SCRATCH(scratch);
  const char *text = record_json(r, false);
  s->job->has_saved = true;
  return study_writes(s) ? file_write(arena_format(&scratch, "%s.json", path), text, strlen(text))
                         : BFSENS_OK;
}

/* The library gives each warning once, so a point carries all those of its flow so far. */
record *resume_record(const study *s, record *results, bfsens_index first_warning) {
  record *r = record_new();
  record_set(r, "results", json_object_get(results));
  for (bfsens_index i = first_warning; i < list_length(s->job->warnings); i++)
    list_add(record_list(r, "warnings"), json_object_get(list_at(s->job->warnings, i)));
  return r;
}

void resume_repeat_warnings(const study *s, const record *r) {
  const record *warnings = record_at(r, "warnings");
  for (bfsens_index i = 0; i < list_length(warnings); i++)
    if (list_at(warnings, i))
      job_keep_warning(s->job, json_object_get_string(list_at(warnings, i)));
}
