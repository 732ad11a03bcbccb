find_package(fmt REQUIRED)

add_subdirectory(io)
add_subdirectory(trace)
add_subdirectory(engine)
add_subdirectory(report)
add_subdirectory(cli)
