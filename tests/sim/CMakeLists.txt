foreach(folder workload trace engine rtl synth analysis sweep cli)
  add_subdirectory(${folder})
endforeach()
