#include "study/places.h"

#include <string.h>

/* Appends the words of a list of tags, which may be NULL, that have a colon and so may be places. */
static const char *add_places(const bfs_subject *s, const char *list, const char *tags) {
  for (const char *word = tags; word && *word; word += *word == ',') {
    const size_t length = strcspn(word, ",");
    if (memchr(word, ':', length))
      list = bfs_format(s->store, "%s,%.*s", list, (int)length, word);
    word += length;
  }
  return list;
}

/* The word "untagged" of a condition means what the other conditions leave. So a control or an objective may
 * name a place within it. */
bfsens_status bfs_places_tag(const bfs_subject *s, bfsens_mesh **mesh) {
  const bfs_settings *o = s->settings;
  const char *of_conditions = "";
  bool covers_the_rest = o->given[BFS_OPT_LOAD] && !o->given[BFS_OPT_BC];
  for (const bfs_option_value *c = o->values[BFS_OPT_BC]; c; c = c->next) {
    of_conditions = add_places(s, add_places(s, of_conditions, c->tags), c->other_tags);
    covers_the_rest |= strstr(c->tags, "untagged") != NULL;
  }
  const char *of_others =
      add_places(s, "", o->given[BFS_OPT_WALL] ? bfs_setting_text(o, BFS_OPT_WALL) : NULL);
  for (const bfs_option_value *term = o->values[BFS_OPT_OBJECTIVE]; term; term = term->next)
    of_others = add_places(s, of_others, term->tags);
  BFS_TRY(bfs_store_check(s->store, BFSENS_OK));

  BFS_AUTO bfsens_mesh *given = *mesh;
  *mesh = NULL;
  BFS_AUTO bfsens_mesh *bounded = NULL;
  BFS_TRY(bfsens_mesh_tag_places(given, of_conditions, &bounded));
  if (!covers_the_rest && (*of_conditions || !o->given[BFS_OPT_MESH]))
    BFS_TRY(bfsens_mesh_require_tags(bounded));
  return bfsens_mesh_tag_places(bounded, *of_others ? bfs_format(s->store, "untagged%s", of_others) : "",
                                mesh);
}
