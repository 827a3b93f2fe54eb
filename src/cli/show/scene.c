#include "show/scene.h"

#include <string.h>
#include <strings.h>

const char *objective_in_words(arena *memory, const char *typed) {
  static const char *const phrases[][2] = {{"length:", "bubble length on "},
                                           {"bubble:", "bubble end on y = "},
                                           {"growth", "growth rate"},
                                           {"+ -", "− "},
                                           {":", " on "},
                                           {"*", " × "}};
  const char *words = "";
  while (*typed) {
    int i = 0;
    while (i < COUNT_OF(phrases) && strncasecmp(typed, phrases[i][0], strlen(phrases[i][0])) != 0)
      i++;
    if (*typed == '@') { /* the hint says only which zero is meant */
      typed += strcspn(typed, " ");
    } else if (i < COUNT_OF(phrases)) {
      words = arena_format(memory, "%s%s", words, phrases[i][1]);
      typed += strlen(phrases[i][0]);
    } else {
      words = arena_format(memory, "%s%c", words, *typed++);
    }
  }
  return words;
}

bfsens_status scene_begin(scene *s, job *j) {
  *s = (scene){.job = j, .study = j->study, .present = job_read(j, "_present", true)};
  s->caption = record_string(s->present, "caption");
  s->folder = record_string(s->present, "folder");
  s->is_step = record_at(s->present, "flow/re") != NULL;
  s->has_eigenvalue = json_object_get_boolean(record_at(s->present, "has_eigenvalue"));
  s->body_size = record_value(s->present, "body_size");
  TRY(bfsens_study_numbers(j->study, "_present/extent", "", s->extent, 4));
  TRY(bfsens_study_numbers(j->study, "_present/body", "", s->body, 4));

  TRY(bfsens_study_flow(j->study, &s->flow));
  const char *objective = record_string(s->present, "flow/objective/name");
  if (objective) {
    s->objective_label = objective_in_words(&s->memory, objective);
    TRY(bfsens_study_objective(j->study, &s->objective));
  }
  if (control_name(s))
    TRY(bfsens_study_control(j->study, &s->control));
  return bfsens_flow_space(s->flow, &s->space);
}

void scene_end(scene *s) {
  bfsens_control_free(s->control);
  bfsens_objective_free(s->objective);
  bfsens_space_free(s->space);
  bfsens_flow_free(s->flow);
  json_object_put(s->present);
  arena_release(&s->memory);
}

const char *objective_name(const scene *s) {
  return s->objective_label;
}

const char *control_name(const scene *s) {
  return record_string(s->present, "flow/control");
}

const char *scene_place(arena *memory, const scene *s, double beta) {
  return arena_format(memory, "%s, $β$ = %.4g", s->caption, beta);
}

bfsens_status base_flow_state(arena *memory, const scene *s, double **state) {
  const bfsens_index size = bfsens_space_size(s->space);
  *state = NEW(memory, double, size);
  return bfsens_flow_state(s->flow, *state, size);
}

bfsens_status scene_field(arena *memory, const scene *s, const char *name, double **values) {
  bfsens_index size = 0;
  TRY(bfsens_study_field_size(s->study, name, &size));
  *values = NEW(memory, double, size);
  return bfsens_study_field(s->study, name, *values, size);
}

const char *boundary_tag(arena *memory, const bfsens_mesh *mesh, bfsens_index boundary) {
  const long long tag = bfsens_mesh_boundary_tag(mesh, boundary); /* a name could hold a comma */
  return tag == 0 ? "untagged" : arena_format(memory, "%lld", tag);
}

bool scene_writes(const scene *s) {
  return s->folder && s->job->speaks;
}

static const char *scene_path(arena *memory, const scene *s, const char *name, const char *extension) {
  return arena_format(memory, "%s/%s.%s", s->folder, name, extension);
}

bfsens_status scene_write_figure(const scene *s, const figure *f, const char *name) {
  return scene_writes(s) ? figure_write(f, s->folder, name) : BFSENS_OK;
}

bfsens_status scene_write_vtu(const scene *s, const bfsens_vtu *vtu, const char *name) {
  SCRATCH(scratch);
  return scene_writes(s) ? bfsens_vtu_write(vtu, scene_path(&scratch, s, name, "vtu")) : BFSENS_OK;
}

bfsens_status scene_write_csv(const scene *s, const char *name, const csv_column *columns,
                              bfsens_index column_count, bfsens_index row_count) {
  SCRATCH(scratch);
  return scene_writes(s) ? csv_write(scene_path(&scratch, s, name, "csv"), columns, column_count, row_count)
                         : BFSENS_OK;
}
