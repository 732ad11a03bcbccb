add_test(NAME slurm.sweep
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sweep-on-slurm $<TARGET_FILE:dicecache>)
set_tests_properties(slurm.sweep PROPERTIES LABELS "slurm;slow_tools" SKIP_RETURN_CODE 77
                                            TIMEOUT 300)
