/* Records, their JSON, and values between scattered points. */
#include "io/scatter.h"
#include "study/json.h"
#include "support/check.h"

#include <string.h>

static void release_store(void *store) {
  bfs_store_release(store);
}

static bfs_store *store_of(sandbox *box) {
  bfs_store *store = BFS_NEW(&box->pool, bfs_store, 1);
  assert_non_null(store);
  bfs_store_begin(store, box->context);
  OK(bfs_pool_own(&box->pool, store, release_store));
  return store;
}

static const char *json_of(sandbox *box, const bfs_record *r, bool details) {
  const char *text = NULL;
  OK(bfs_json_write(&box->pool, r, details, &text));
  return text;
}

TEST(numbers_come_back_from_json_to_the_last_bit) {
  enum { COUNT = 500 };
  bfs_store *store = store_of(box);
  double *values = randoms(box, COUNT);
  for (int i = 0; i < COUNT; i++)
    values[i] *= pow(10, 600 * sandbox_random(box) - 300);
  bfs_record *map = bfs_map_create(store);
  bfs_record_set_numbers(map, "values", values, COUNT);

  const bfs_record *back = bfs_record_at(bfs_json_read(store, json_of(box, map, true)), "values");
  for (int i = 0; i < COUNT; i++)
    NEAR(bfs_record_number(bfs_record_item(back, i), ""), values[i], 0);
}

TEST(texts_are_escaped_and_details_are_left_out) {
  bfs_record *map = bfs_map_create(store_of(box));
  bfs_record_set_text(map, "text", "\"a\\b\"\n c\xF4t\xC3\xA9");
  bfs_record_set_number(map, "_detail", 1);
  bfs_record_set_number(bfs_record_add_map(bfs_record_list(map, "results"), NULL), "_merit", 1);
  bfs_record_set_flag(bfs_record_add_map(map, "forces"), "_wall", true);
  bfs_record_set_number(bfs_record_add_map(map, "errors"), "a/0/b", INFINITY);
  assert_string_equal(
      json_of(box, map, false),
      "{\"text\":\"\\\"a\\\\b\\\"\\u000a "
      "c\\u00f4t\xC3\xA9\",\"results\":[{}],\"forces\":{\"_wall\":true},\"errors\":{\"a/0/b\":null}}");
  assert_string_equal(bfs_record_text(bfs_json_read(map->store, json_of(box, map, true)), "text"),
                      "\"a\\b\"\n c\xC3\xB4t\xC3\xA9");

  bfs_record_set_number(bfs_record_at(map, "errors"), "a/0/b", 2);
  NEAR(bfs_record_number(map, "errors/a/0/b"), 2, 0);
  assert_null(bfs_record_at(map, "results/first"));
}

TEST(a_text_that_is_cut_or_damaged_is_no_record) {
  static const char whole[] = "{\"results\":[{\"a\":-1.5e3,\"b\":[true,null,\"x\\u00e9\\\"\"]}]}";
  bfs_store *store = store_of(box);
  assert_non_null(bfs_json_read(store, whole));
  for (int length = 0; whole[length]; length++)
    assert_null(bfs_json_read(store, bfs_format(store, "%.*s", length, whole)));
  assert_null(bfs_json_read(store, bfs_format(store, "%s]", whole)));

  char deep[100000];
  memset(deep, '[', sizeof deep - 1);
  deep[sizeof deep - 1] = '\0';
  assert_null(bfs_json_read(store, deep));
}

/* The mean error well inside `count` random points. */
static double scatter_error(sandbox *box, int count, double curvature) {
  double *x = randoms(box, count);
  double *y = randoms(box, count);
  double *values = zeros(box, count);
  for (int i = 0; i < count; i++)
    values[i] = 1 + 2 * x[i] - 3 * y[i] + curvature * x[i] * y[i];
  bfs_scatter scatter;
  OK(bfs_scatter_create(&box->pool, x, y, values, count, 1, &scatter));

  double value = 1;
  bfs_scatter_values(&scatter, (const double[]){0, 1.01}, &value, 1);
  NEAR(value, 0, 0);
  bfs_scatter_values(&scatter, (const double[]){x[7], y[7]}, &value, 1);
  NEAR(value, values[7], 0);

  double sum = 0;
  for (int i = 0; i < 400; i++) {
    const double at[2] = {sandbox_random(box) - 0.5, sandbox_random(box) - 0.5};
    bfs_scatter_values(&scatter, at, &value, 1);
    sum += fabs(value - (1 + 2 * at[0] - 3 * at[1] + curvature * at[0] * at[1])) / 400;
  }
  return sum;
}

TEST(scattered_values_are_exact_for_a_plane_and_of_second_order) {
  BELOW(scatter_error(box, 200, 0), 1e-7);
  NEAR(log(scatter_error(box, 400, 1) / scatter_error(box, 6400, 1)) / log(4), 2, 0.3);
}

RUN_TESTS(SANDBOX_TEST(numbers_come_back_from_json_to_the_last_bit),
          SANDBOX_TEST(texts_are_escaped_and_details_are_left_out),
          SANDBOX_TEST(a_text_that_is_cut_or_damaged_is_no_record),
          SANDBOX_TEST(scattered_values_are_exact_for_a_plane_and_of_second_order))
