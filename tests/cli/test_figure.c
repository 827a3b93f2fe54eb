/* The ticks of a figure's axes. */
#include "figure/axis.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

/* A short colour bar from -190 to 190 once showed only its 0. */
static void every_axis_has_two_labels(void **state) {
  (void)state;
  for (int low = -200; low <= 200; low += 7)
    for (int width = 1; width < 1000; width += 3) {
      const axis bar = {{low, low + width}, false, 58, 0};
      tick ticks[AXIS_MAX_TICKS];
      const int count = axis_ticks(&bar, 17, ticks);
      assert_in_range(count, 2, 5);
      assert_true(ticks[0].value >= low - 1e-9 && ticks[count - 1].value <= low + width + 1e-9);
      assert_string_not_equal(ticks[0].label, ticks[1].label);
    }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_axis_has_two_labels)};
  return cmocka_run_group_tests_name("figure", tests, NULL, NULL);
}
