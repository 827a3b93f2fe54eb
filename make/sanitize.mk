# The library's tests under the compiler's sanitizers, in build folders of their own. Any report fails them.

CI_TARGETS += sanitize sanitize-threads

# $(call sanitized,SANITIZERS) gives the variables of such a build.
sanitized = BUILD=$(BUILD)/$@ LIB=$(BUILD)/$@/lib \
  CFLAGS='$(CFLAGS) -fsanitize=$(1) -fno-sanitize-recover=all -fno-omit-frame-pointer'
MEMORY_SANITIZERS := address,undefined,float-cast-overflow

# These would take half of CI's time here. `make sanitize SLOW_TESTS=` includes them: run it before a release.
SLOW_TESTS := operator/test_branches sensitivity/test_smooth_optimum nonlinear/test_limit nonlinear/test_manufactured \
              nonlinear/test_stability nonlinear/test_steady nonlinear/test_design study/test_design \
              study/test_accuracy

.PHONY: sanitize sanitize-threads

# The library reports an allocation that fails, so the sanitizer must let it fail.
sanitize: export ASAN_OPTIONS := allocator_may_return_null=1:detect_stack_use_after_return=1
sanitize: export UBSAN_OPTIONS := print_stacktrace=1
sanitize: | $(READY)
	@$(MAKE) --silent $(call sanitized,$(MEMORY_SANITIZERS)) test-library SKIP='$(SLOW_TESTS)'

sanitize-threads: export TSAN_OPTIONS := halt_on_error=1:second_deadlock_stack=1
sanitize-threads: | $(READY)
	@$(MAKE) --silent $(call sanitized,thread) run/guest/test_threads
