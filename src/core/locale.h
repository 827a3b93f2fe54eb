/* Numbers are parsed and printed with a decimal point, whatever locale the host has set. */
#ifndef BFS_CORE_LOCALE_H
#define BFS_CORE_LOCALE_H

#include <locale.h>

/* Puts this thread in the C locale until the end of the enclosing block. */
#define BFS_C_LOCALE                                                                                         \
  __attribute__((cleanup(bfs_locale_leave), unused)) locale_t bfs_host_locale = bfs_locale_enter()

locale_t bfs_locale_enter(void);
void bfs_locale_leave(locale_t *host);

#endif
