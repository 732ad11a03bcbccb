dicecache_test(hw SOURCES controller_test.cpp overlap_test.cpp replacement_unit_test.cpp
               LIBRARIES dicecache::tb)

foreach(folder axi base policy rng tlm)
  add_subdirectory(${folder})
endforeach()
