/* Whole files in, and atomic files out. */
#ifndef BFS_IO_FILE_H
#define BFS_IO_FILE_H

#include "core/memory.h"

#include <bfsens/io.h>
#include <stdio.h>

/* A run of bytes that belongs to someone else. */
typedef struct bfs_span {
  const char *start;
  size_t length;
} bfs_span;

/* Reads a file or a pipe into the pool. A zero byte follows the content. */
bfsens_status bfs_file_read(bfs_pool *pool, const char *path, bfs_span *content);

/* Returns `status`, and if that is a failure, puts the file's name before its message. */
bfsens_status bfs_name_file(bfsens_context *context, const char *path, bfsens_status status);

/* A file in the making. It has a temporary name until it is committed, and is removed if its pool ends first.
 */
typedef struct bfs_output bfs_output;

bfsens_status bfs_output_open(bfs_pool *pool, const char *path, bfs_output **output);

/* A failure is kept for bfs_output_commit() to report. */
void bfs_output_write(bfs_output *output, const void *bytes, size_t length);

/* Flushes the file to the disk, and renames it. */
bfsens_status bfs_output_commit(bfs_output *output);

#endif
