#include "support/sandbox.h"

#include <dirent.h>
#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int sandbox_open(void **state) {
  sandbox *box = *state = calloc(1, sizeof *box);
  if (!box || bfsens_context_create(&box->context) != BFSENS_OK)
    return -1;
  box->pool.context = box->context;
  const char *root = getenv("TMPDIR");
  (void)snprintf(box->folder, sizeof box->folder, "%s/bfsens-test-XXXXXX", root ? root : "/tmp");
  return mkdtemp(box->folder) ? 0 : -1;
}

static int visit_files(const sandbox *box, bool remove_them) {
  int count = 0;
  DIR *folder = opendir(box->folder);
  if (!folder)
    return -1;
  for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
    count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    if (remove_them)
      unlinkat(dirfd(folder), entry->d_name, 0);
  }
  closedir(folder);
  return count;
}

int sandbox_file_count(const sandbox *box) {
  return visit_files(box, false);
}

int sandbox_close(void **state) {
  sandbox *box = *state;
  sandbox_decimal_comma(false);
  visit_files(box, true);
  const int result = rmdir(box->folder);
  bfs_pool_release(&box->pool);
  bfsens_context_free(box->context);
  free(box);
  return result;
}

void sandbox_expect(const sandbox *box, bfsens_status status, bfsens_status expected, const char *words,
                    const char *file, int line) {
  const char *message = bfsens_context_message(box->context);
  if (status == expected && strstr(message, words))
    return;
  print_error("Expected \"%s\" with \"%s\", but got \"%s\": %s\n", bfsens_status_name(expected), words,
              bfsens_status_name(status), status == BFSENS_OK ? "" : message);
  _fail(file, line);
}

void sandbox_near(double value, double expected, double tolerance, const char *file, int line) {
  if (fabs(value - expected) <= tolerance)
    return;
  print_error("%.17g is not within %g of %.17g\n", value, tolerance, expected);
  _fail(file, line);
}

void sandbox_own(sandbox *box, void *handle) {
  SANDBOX_OK(box, bfs_pool_own(&box->pool, handle, bfs_release));
}

const char *sandbox_path(sandbox *box, const char *name) {
  const size_t size = strlen(box->folder) + strlen(name) + 2;
  char *path = BFS_NEW(&box->pool, char, (bfsens_index)size);
  (void)snprintf(path, size, "%s/%s", box->folder, name);
  return path;
}

const char *sandbox_bytes(sandbox *box, const void *bytes, size_t length) {
  const char *path = sandbox_path(box, "input");
  unlink(path); /* some file systems flush a file that is truncated and written again */
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(bytes, 1, length, file), length);
  assert_int_equal(fclose(file), 0);
  return path;
}

const char *sandbox_text(sandbox *box, const char *text) {
  return sandbox_bytes(box, text, strlen(text));
}

bfs_span sandbox_read(sandbox *box, const char *path) {
  bfs_span content = {"", 0};
  SANDBOX_OK(box, bfs_file_read(&box->pool, path, &content));
  return content;
}

double sandbox_random(sandbox *box) {
  box->seed = box->seed * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(box->seed >> 11), -53);
}

void sandbox_decimal_comma(bool on) {
  if (!setlocale(LC_ALL, on ? "de_DE" : "C"))
    fail_msg("There is no locale de_DE. Run this test through make, which builds one and sets LOCPATH.");
  assert_string_equal(localeconv()->decimal_point, on ? "," : ".");
}

void sandbox_limit_files(size_t bytes) {
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
  limit.rlim_cur = bytes ? bytes : limit.rlim_max;
  (void)signal(SIGXFSZ, SIG_IGN);
  assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}
