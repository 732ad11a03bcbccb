find_package(fmt REQUIRED)

add_subdirectory(io)
add_subdirectory(trace)
add_subdirectory(rtl)
add_subdirectory(synth)
add_subdirectory(engine)
add_subdirectory(report)
add_subdirectory(cli)
