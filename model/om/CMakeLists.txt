reclaimsim_library(om_model FOLDERS model/om LINKS Boost::headers)
# g++ 12 reports a read past the end when a small_vector is moved, where there is none.
target_compile_options(om_model INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
