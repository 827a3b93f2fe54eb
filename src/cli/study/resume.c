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
    if (spec->traits & TRAIT_INCIDENTAL || !o->given[id])
      continue;
    for (const option_value *value = o->values[id]; value; value = value->next) {
      digest_text(&digest, spec->name);
      if (spec->syntax == SYNTAX_INPUT)
        TRY(digest_file(&digest, value->text));
      else if (spec->syntax != SYNTAX_FLAG)
        digest_text(&digest, value->text);
    }
  }
  const double viscosity = bfsens_flow_viscosity(s->flow);
  digest_bytes(&digest, &viscosity, sizeof viscosity);
  s->digest = digest;
  return study_writes(s) ? folder_prepare(arena_format(&s->memory, "%s/resume", s->folder)) : BFSENS_OK;
}

bfsens_status resume_path(study *s, double beta, const char **path) {
  if (!s->digest)
    TRY(digest_settings(s));
  uint64_t digest = s->digest;
  digest_bytes(&digest, &beta, sizeof beta);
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
  return study_writes(s) ? file_write(arena_format(&scratch, "%s.json", path), text, strlen(text))
                         : BFSENS_OK;
}
