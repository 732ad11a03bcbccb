foreach(folder workload trace engine rtl synth export analysis sweep cli)
  add_subdirectory(${folder})
endforeach()
