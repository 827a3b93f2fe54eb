/* Records as JSON text (RFC 8259), in which they are handed out, kept for a later run and sent to other
 * processes. */
#ifndef BFS_STUDY_JSON_H
#define BFS_STUDY_JSON_H

#include "study/record.h"

/* The shortest text that reads back as the same double. */
enum { BFS_NUMBER_SIZE = 32 };
const char *bfs_number_text(char text[BFS_NUMBER_SIZE], double value);

/* On one line. Without `details`, keys that begin with an underscore are left out of the document, of its
 * results and of their like; deeper down such a key is a user's name for a wall. */
bfsens_status bfs_json_write(bfs_pool *pool, const bfs_record *r, bool details, const char **text);

/* The map or the list that the text holds, or NULL if it is anything else. */
bfs_record *bfs_json_read(bfs_store *store, const char *text);

#endif
