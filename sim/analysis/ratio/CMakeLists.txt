target_sources(dicecache_analysis PRIVATE
  adversary.cpp certificate.cpp certificate_check.cpp code_model.cpp cycle_solver.cpp
  game_solver.cpp lumping.cpp ratio.cpp reduced_models.cpp stubborn_rounds.cpp witness.cpp)
