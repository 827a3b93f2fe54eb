/* The table of kinds and options, as the public functions show it. */
#include "study/settings/options.h"
#include "study/settings/words.h"

#include <bfsens/study.h>
#include <strings.h>

static bool is_kind(bfsens_index kind) {
  return kind >= 0 && kind < BFS_KIND_COUNT;
}

static bool is_setting(bfsens_index setting) {
  return setting >= 0 && setting < BFS_OPTION_COUNT;
}

static bfsens_index find(const char *(*text)(bfsens_index, bfsens_about), bfsens_index count,
                         const char *name, bool nearest) {
  bfsens_index best = -1;
  int least = BFS_UNLIKE;
  for (bfsens_index i = 0; name && i < count; i++) {
    if (strcasecmp(text(i, BFSENS_ABOUT_NAME), name) == 0)
      return i;
    const int distance = nearest ? bfs_word_distance(text(i, BFSENS_ABOUT_NAME), name) : BFS_UNLIKE;
    best = distance < least ? i : best;
    least = distance < least ? distance : least;
  }
  return best;
}

bfsens_index bfsens_kind_count(void) {
  return BFS_KIND_COUNT;
}

bfsens_index bfsens_kind_find(const char *name, int nearest) {
  return find(bfsens_kind_text, BFS_KIND_COUNT, name, nearest != 0);
}

const char *bfsens_kind_text(bfsens_index kind, bfsens_about about) {
  if (!is_kind(kind) || (unsigned)about > BFSENS_ABOUT_EXAMPLE)
    return "";
  const bfs_kind_spec *spec = &bfs_kinds[kind];
  return (const char *[]){spec->name, spec->usage, spec->description, spec->summary, spec->example}[about];
}

int bfsens_kind_takes(bfsens_index kind, bfsens_index setting) {
  return is_kind(kind) && is_setting(setting) &&
         bfs_option_applies((bfs_option_id)setting, (bfs_kind_id)kind);
}

bfsens_index bfsens_setting_count(void) {
  return BFS_OPTION_COUNT;
}

bfsens_index bfsens_setting_find(const char *name, int nearest) {
  return find(bfsens_setting_text, BFS_OPTION_COUNT, name, nearest != 0);
}

const char *bfsens_setting_text(bfsens_index setting, bfsens_about about) {
  if (!is_setting(setting) || (unsigned)about > BFSENS_ABOUT_HEADING)
    return "";
  const bfs_option_spec *spec = &bfs_options[setting];
  const char *const texts[] = {[BFSENS_ABOUT_NAME] = spec->name,
                               [BFSENS_ABOUT_ARGUMENT] = spec->argument,
                               [BFSENS_ABOUT_HELP] = spec->help,
                               [BFSENS_ABOUT_DEFAULT] = spec->fallback,
                               [BFSENS_ABOUT_CHOICES] =
                                   spec->syntax == BFS_SYNTAX_SEARCH ? "best" : spec->choices,
                               [BFSENS_ABOUT_HEADING] = spec->heading};
  return texts[about] ? texts[about] : "";
}

int bfsens_setting_has(bfsens_index setting, bfsens_trait trait) {
  if (!is_setting(setting))
    return 0;
  const bfs_option_spec *spec = &bfs_options[setting];
  switch (trait) {
  case BFSENS_TRAIT_SWITCH:
    return spec->syntax == BFS_SYNTAX_FLAG || spec->syntax == BFS_SYNTAX_FLAG_OR_TAGS;
  case BFSENS_TRAIT_REPEATS:
    return (spec->traits & BFS_TRAIT_REPEATS) != 0;
  case BFSENS_TRAIT_LIST:
    return spec->syntax == BFS_SYNTAX_LIST || spec->syntax == BFS_SYNTAX_SEARCH ||
           spec->syntax == BFS_SYNTAX_TEXT || spec->syntax == BFS_SYNTAX_CHOICES;
  case BFSENS_TRAIT_FILE:
    return (spec->syntax == BFS_SYNTAX_INPUT || spec->syntax == BFS_SYNTAX_OUTPUT) && setting != BFS_OPT_OUT;
  case BFSENS_TRAIT_FOLDER:
    return setting == BFS_OPT_OUT;
  case BFSENS_TRAIT_PRESENTATION:
    return (spec->traits & BFS_TRAIT_PRESENTATION) == BFS_TRAIT_PRESENTATION;
  default:
    return 0;
  }
}
