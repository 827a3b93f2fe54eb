# The test that fails each allocation in turn stands between the library and the allocator.

$(BUILD)/tests/guest/test_allocation: TEST_LDFLAGS := -Wl,--wrap=malloc,--wrap=calloc,--wrap=free
$(BUILD)/tests/guest/test_allocation: LIBRARY_LIBS += -lsuitesparseconfig
