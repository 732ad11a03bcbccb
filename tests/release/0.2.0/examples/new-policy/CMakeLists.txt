cmake_minimum_required(VERSION 3.22)
project(new_policy LANGUAGES CXX)

find_package(dicecache REQUIRED COMPONENTS program)

add_executable(nmru nmru.cpp)
target_compile_features(nmru PRIVATE cxx_std_20)
target_link_libraries(nmru PRIVATE dicecache::program)

enable_testing()

# check(NAME PATTERN ARGUMENT...) passes if the JSON for nmru at 4 ways matches PATTERN.
function(check name pattern)
  add_test(NAME ${name} COMMAND nmru ${ARGN} --policy nmru --ways 4 --json)
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()

set(loop --workload cycle:lines=5 --sets 1)

# In a loop over k + 1 lines, the victim is wanted again after 1 to k - 1 requests, all equally
# likely. So one request in k/2 misses. Random's rate is 2/(k + 1) = 0.4, and LRU's is 1.
foreach(engine fast systemc)
  check(miss_rate_${engine} "\"miss_rate\": *0\\.(49|50|5,)"
        run ${loop} --length 20000 --engine ${engine})
endforeach()

# Five first uses, and then the first line again, which was one of three possible victims.
check(expected_misses "\"expected_misses\": *\"16/3\"" expect ${loop} --length 6)

# The ratio is k. Call a cached line stale if the optimum does not hold it.
# At least k: the optimum drops the line used last. The policy's miss spares that stale line, and
# each later miss finds it with chance 1/(k - 1), which makes 1 + (k - 1) misses.
# At most k: a miss of the optimum adds at most one stale line, and shields it for that request
# only. Every other miss of the policy removes one with chance 1/(k - 1) or more.
foreach(adversary oblivious adaptive)
  check(ratio_${adversary} "\"ratio\": *\"4\"" ratio --adversary ${adversary})
endforeach()
