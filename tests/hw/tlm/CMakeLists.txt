dicecache_test(tlm SOURCES traffic_test.cpp behaviour_test.cpp stacking_test.cpp
               LIBRARIES dicecache::engine)
