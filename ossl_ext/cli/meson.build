list_reader_sources = files(
  'input/cells.c',
  'input/collector.c',
  'input/items.c',
  'input/list.c',
  'input/table.c',
  'input/text.c',
  'memory.c',
  'utf8.c',
)
command_sources = files(
  'arguments.c',
  'batch.c',
  'chain_view.c',
  'diff.c',
  'encode.c',
  'input/der.c',
  'input/document.c',
  'input/file.c',
  'input/pem.c',
  'input/source.c',
  'input/walk.c',
  'inquiry.c',
  'json.c',
  'lint.c',
  'main.c',
  'output.c',
  'progress.c',
  'resources.c',
  'show.c',
  'verify.c',
)

if jansson.found()
  command = executable('rfc3779', command_sources, list_reader_sources,
    include_directories: private_includes,
    dependencies: [rfc3779_dep, jansson],
    install: true,
    install_rpath: install_rpath,
  )
endif
