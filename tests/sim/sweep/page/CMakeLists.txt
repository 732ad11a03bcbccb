# Debian's python3-selenium is for the system's Python, which need not be the first on PATH.
find_program(DICECACHE_SELENIUM_PYTHON python3 HINTS /usr/bin REQUIRED
             DOC "A Python that has Selenium")

add_test(NAME page.report COMMAND ${DICECACHE_SELENIUM_PYTHON} -B
                                  ${CMAKE_CURRENT_SOURCE_DIR}/report_test.py --verbose)
set_tests_properties(page.report PROPERTIES LABELS "page;slow_tools" TIMEOUT 300
                     ENVIRONMENT DICECACHE_PROGRAM=$<TARGET_FILE:dicecache>)
