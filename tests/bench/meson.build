# The benchmarks tune glibc's allocator, so that it treats both sides alike.
if not cc.has_function('mallopt')
  subdir_done()
endif

bench = executable('bench',
  'codec.c', 'contest.c', 'inputs.c', 'main.c', 'path.c', 'scaling.c', 'settings.c', 'verify.c',
  basics_sources, pki_sources,
  include_directories: test_includes,
  dependencies: [shared_dep, libssl, system_libraries],
  build_by_default: false,
)
test_programs += bench
benchmark('beside OpenSSL', bench, env: test_environment, depends: test_module, timeout: 900)

if jansson.found()
  benchmark('a repository', python, args: [files('repository.py'), command], timeout: 1800)
endif
