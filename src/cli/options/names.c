#include "options/names.h"

const char *command_name(bfsens_index command) {
  return bfsens_kind_text(command, BFSENS_ABOUT_NAME);
}

const char *option_name(bfsens_index option) {
  return bfsens_setting_text(option, BFSENS_ABOUT_NAME);
}

const char *command_list(arena *memory, bfsens_index option, const char *separator, const char *last) {
  const char *list = "";
  int count = 0;
  for (bfsens_index command = bfsens_kind_count() - 1; command >= 0; command--)
    if (option < 0 || bfsens_kind_takes(command, option)) {
      list = arena_format(memory, "%s%s%s", command_name(command),
                          count == 0 ? "" : (count == 1 ? last : separator), list);
      count++;
    }
  return list;
}

const char *suggestion(arena *memory, const char *prefix, const char *name) {
  return *name ? arena_format(memory, " Did you mean '%s%s'?", prefix, name) : "";
}

const char *option_description(arena *memory, bfsens_index option) {
  const char *help = bfsens_setting_text(option, BFSENS_ABOUT_HELP);
  const char *usual = bfsens_setting_text(option, BFSENS_ABOUT_DEFAULT);
  return *usual ? arena_format(memory, "%s (default: %s)", help, usual) : help;
}
