dicecache_test(tlm SOURCES traffic_test.cpp behaviour_test.cpp stacking_test.cpp main_stack.cpp
               LIBRARIES dicecache::engine)
if(DICECACHE_SANITIZE)
  target_link_options(tlm_test PRIVATE LINKER:--wrap=__asan_handle_no_return)
endif()
