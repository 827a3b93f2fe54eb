#include "core/locale.h"

locale_t bfs_locale_enter(void) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : (locale_t)0;
}

void bfs_locale_leave(locale_t *host) {
  if (*host)
    freelocale(uselocale(*host));
}
