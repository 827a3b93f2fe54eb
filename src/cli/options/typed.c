#include "options/typed.h"

bfsens_status typed_add(typed_list *list, bfsens_index option, const char *text, const char *origin) {
  REQUIRE(!typed_text(list, option) || bfsens_setting_has(option, BFSENS_TRAIT_REPEATS),
          "%s is given twice. Keep one%s.", origin,
          bfsens_setting_has(option, BFSENS_TRAIT_LIST) ? ", with commas between the values" : "");
  list->items = arena_grow(list->memory, list->items, list->count, sizeof(typed_option));
  list->items[list->count++] = (typed_option){.option = option, .text = text, .origin = origin};
  return BFSENS_OK;
}

const char *typed_text(const typed_list *list, bfsens_index option) {
  for (bfsens_index i = 0; i < list->count; i++)
    if (list->items[i].option == option)
      return list->items[i].text;
  return NULL;
}
