/* Atomic output. */
#include "support/sandbox.h"

#include <sys/stat.h>
#include <unistd.h>

static bfsens_status write_zeros(sandbox *box, const char *path, size_t length) {
  BFS_SCRATCH(scratch, box->context);
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  bfs_output_write(output, BFS_NEW(&scratch, char, (bfsens_index)length), length);
  return bfs_output_commit(output);
}

static void a_full_disk_leaves_the_old_file_whole(void **state) {
  sandbox *box = *state;
  const char *path = sandbox_text(box, "old");
  for (size_t length = 200; length < 1000000; length *= 30) { /* within the stream's buffer, and past it */
    sandbox_limit_files(100);
    const bfsens_status status = write_zeros(box, path, length);
    sandbox_limit_files(0);
    SANDBOX_FAILS(box, status, BFSENS_ERROR_FILE, "Make room");
    assert_string_equal(sandbox_read(box, path).start, "old");
    assert_int_equal(sandbox_file_count(box), 1);
  }
}

static void outputs_do_not_meet_and_leave_no_trace(void **state) {
  sandbox *box = *state;
  const char *path = sandbox_path(box, "file");
  BFS_SCRATCH(scratch, box->context);
  bfs_output *abandoned = NULL;
  SANDBOX_OK(box, bfs_output_open(&scratch, path, &abandoned));
  bfs_output_write(abandoned, "abc", 3);
  SANDBOX_OK(box, write_zeros(box, path, 7));
  bfs_pool_release(&scratch);
  assert_int_equal(sandbox_read(box, path).length, 7);
  assert_int_equal(sandbox_file_count(box), 1);
}

static void links_and_permissions_survive(void **state) {
  sandbox *box = *state;
  const char *path = sandbox_text(box, "old");
  const char *link = sandbox_path(box, "link");
  assert_int_equal(chmod(path, 0600) | symlink(path, link), 0);
  SANDBOX_OK(box, write_zeros(box, link, 7));
  struct stat facts;
  assert_int_equal(stat(path, &facts), 0);
  assert_int_equal(facts.st_mode & 0777, 0600);
  assert_int_equal(facts.st_size, 7);
}

static void only_files_are_replaced(void **state) {
  sandbox *box = *state;
  const char *fifo = sandbox_path(box, "fifo");
  assert_int_equal(mkfifo(fifo, 0600), 0);
  SANDBOX_FAILS(box, write_zeros(box, fifo, 1), BFSENS_ERROR_FILE, "not an ordinary file");
  SANDBOX_FAILS(box, write_zeros(box, box->folder, 1), BFSENS_ERROR_FILE, "a folder");
  SANDBOX_FAILS(box, write_zeros(box, sandbox_path(box, "absent/file"), 1), BFSENS_ERROR_FILE,
                "No such file");
  SANDBOX_FAILS(box, write_zeros(box, "", 1), BFSENS_ERROR_FILE, "No such file");
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(a_full_disk_leaves_the_old_file_whole),
                                     SANDBOX_TEST(outputs_do_not_meet_and_leave_no_trace),
                                     SANDBOX_TEST(links_and_permissions_survive),
                                     SANDBOX_TEST(only_files_are_replaced)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
