/* For realpath(). NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _XOPEN_SOURCE 700
#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct bfs_output {
  bfsens_context *context;
  const char *path;
  char target[PATH_MAX], temporary[PATH_MAX + 64];
  FILE *stream;
  bool pending; /* whether the temporary file exists */
  int error;
};

static bfsens_status refuse(bfsens_context *context, const char *verb, const char *path, int error) {
  char reason[128] = "unknown error";
  (void)strerror_r(error, reason, sizeof reason);
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  return BFS_FAIL(context, BFSENS_ERROR_FILE, "Cannot %s \"%.500s\": %s. %s", verb, path, reason,
                  full ? "Make room, or choose another place." : "Check the path and its permissions.");
}

bfsens_status bfs_name_file(bfsens_context *context, const char *path, bfsens_status status) {
  return status == BFSENS_OK ? status
                             : BFS_FAIL(context, status, "\"%.400s\": %s", path, bfs_message(context));
}

static bfsens_status check_kind(bfsens_context *context, const char *path, mode_t mode, bool allowed) {
  if (allowed)
    return BFSENS_OK;
  return BFS_FAIL(context, BFSENS_ERROR_FILE, "\"%.500s\" is %s. Give the path of a file.", path,
                  S_ISDIR(mode) ? "a folder" : "not an ordinary file");
}

static void close_stream(void *stream) {
  (void)fclose(stream);
}

bfsens_status bfs_file_read(bfs_pool *pool, const char *path, bfs_span *content) {
  FILE *stream = fopen(path, "rbe");
  if (!stream)
    return refuse(pool->context, "read", path, errno);
  BFS_SCRATCH(scratch, pool->context);
  BFS_TRY(bfs_pool_own(&scratch, stream, close_stream));
  struct stat facts;
  if (fstat(fileno(stream), &facts) != 0)
    return refuse(pool->context, "read", path, errno);
  BFS_TRY(check_kind(pool->context, path, facts.st_mode, S_ISREG(facts.st_mode) || S_ISFIFO(facts.st_mode)));

  /* A file fits at the first try; a pipe has no size, so its buffer grows. */
  *content = (bfs_span){"", 0};
  for (size_t room = (size_t)facts.st_size + 1; !feof(stream); room = 2 * room + 65536) {
    char *bytes = BFS_NEW(pool, char, (bfsens_index)room);
    BFS_ALLOCATED(pool);
    memcpy(bytes, content->start, content->length);
    content->start = bytes;
    content->length += fread(bytes + content->length, 1, room - content->length, stream);
    if (ferror(stream))
      return refuse(pool->context, "read", path, errno);
  }
  return BFSENS_OK;
}

static void abandon(void *resource) {
  bfs_output *output = resource;
  if (output->stream)
    (void)fclose(output->stream);
  if (output->pending)
    (void)unlink(output->temporary);
}

/* mkstemp() would ignore the host's umask, so names are tried until one is new. */
static bfsens_status create_temporary(bfs_output *output) {
  const char *slash = strrchr(output->target, '/');
  const int folder = slash ? (int)(slash + 1 - output->target) : 0;
  for (int attempt = 0; !output->stream; attempt++) {
    (void)snprintf(output->temporary, sizeof output->temporary, "%.*s.bfsens-%ld-%d.tmp", folder,
                   output->target, (long)getpid(), attempt);
    output->stream = fopen(output->temporary, "wbxe");
    if (!output->stream && errno != EEXIST)
      return refuse(output->context, "write", output->path, errno);
  }
  output->pending = true;
  return BFSENS_OK;
}

bfsens_status bfs_output_open(bfs_pool *pool, const char *path, bfs_output **output) {
  bfs_output *made = BFS_NEW(pool, bfs_output, 1);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_pool_own(pool, made, abandon));
  made->context = pool->context;
  made->path = path;
  if (!*path || strlen(path) >= PATH_MAX)
    return refuse(pool->context, "write", path, *path ? ENAMETOOLONG : ENOENT);

  /* An existing file keeps its permissions, and a link to it stays a link. */
  struct stat old;
  const bool exists = realpath(path, made->target) && stat(made->target, &old) == 0;
  if (exists)
    BFS_TRY(check_kind(pool->context, path, old.st_mode, S_ISREG(old.st_mode)));
  else
    memcpy(made->target, path, strlen(path) + 1);
  BFS_TRY(create_temporary(made));
  if (exists)
    (void)fchmod(fileno(made->stream), old.st_mode & 0777);
  *output = made;
  return BFSENS_OK;
}

static void note(bfs_output *output, bool succeeded) {
  if (!succeeded && !output->error)
    output->error = errno ? errno : EIO;
}

void bfs_output_write(bfs_output *output, const void *bytes, size_t length) {
  if (!output->error)
    note(output, fwrite(bytes, 1, length, output->stream) == length);
}

bfsens_status bfs_output_commit(bfs_output *output) {
  note(output, fflush(output->stream) == 0);
  note(output, fsync(fileno(output->stream)) == 0 || errno == EINVAL); /* some file systems cannot */
  note(output, fclose(output->stream) == 0);
  output->stream = NULL;
  if (!output->error)
    note(output, rename(output->temporary, output->target) == 0);
  output->pending = output->error != 0;
  return output->error ? refuse(output->context, "write", output->path, output->error) : BFSENS_OK;
}
