/* Text that is safe to print, and to put into XML or JSON. */
#ifndef BFS_CORE_UTF8_H
#define BFS_CORE_UTF8_H

#include <stddef.h>

/* The length of the first character, or 0 if that is malformed, a control or something that XML forbids. */
size_t bfs_character_length(const char *text, size_t available);

/* Replaces each byte of such characters by a question mark, or by a blank if it is white space. */
void bfs_mend_text(char *text);

#endif
