# The test that fails the allocations of a study stands between the library and the allocator.

$(BUILD)/tests/study/test_starved: TEST_LDFLAGS := -Wl,--wrap=calloc

# The example is compared with the command.
run/cli/test_client: $(BUILD)/examples/study
