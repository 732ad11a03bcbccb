dicecache_library(policy
  base/cache_config.cpp base/miss_costs.cpp base/spec.cpp base/text.cpp
  policy/registry.cpp rng/rng_config.cpp)
