find_package(fmt REQUIRED)

dicecache_test(trace SOURCES registry_test.cpp text_trace_test.cpp columns_test.cpp tool_logs_test.cpp vector_test.cpp
               LIBRARIES dicecache::trace fmt::fmt)

dicecache_test(formats SOURCES formats_test.cpp LIBRARIES dicecache::trace dicecache::test_support fmt::fmt)
target_compile_definitions(formats_test PRIVATE DICECACHE_UNDER_TEST="$<TARGET_FILE:dicecache>")
target_compile_options(formats_test PRIVATE -O0)
add_dependencies(formats_test dicecache)

dicecache_test(binary_formats SOURCES binary_formats_test.cpp
               LIBRARIES dicecache::trace dicecache::test_support fmt::fmt)
target_compile_options(binary_formats_test PRIVATE -O0)
