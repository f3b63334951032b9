foreach target, extra_sources : {
  'der': [], 'config': [], 'list': reader_sources, 'object': reader_sources,
}
  executable('fuzz_' + target, 'fuzz_@0@.c'.format(target), basics_sources, extra_sources,
    objects: librfc3779.extract_all_objects(recursive: false),
    include_directories: test_includes,
    dependencies: [libssl, libcrypto, jansson, system_libraries],
    link_args: '-fsanitize=fuzzer',
  )
endforeach
