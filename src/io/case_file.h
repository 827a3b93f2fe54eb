/* Case files: the options of a study, as `key = value` lines. See bfs_files for the arguments. */
#ifndef BFS_IO_CASE_FILE_H
#define BFS_IO_CASE_FILE_H

#include "study/files.h"

bfsens_status bfs_case_read(bfs_store *store, const char *path, bfs_kind_id kind, bfs_case_entry **entries);

#endif
