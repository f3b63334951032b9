list_reader_sources = files(
  'lists/cells.c',
  'lists/collector.c',
  'lists/items.c',
  'lists/list.c',
  'lists/table.c',
  'base/text.c',
  'base/memory.c',
  'base/utf8.c',
)
command_sources = files(
  'arguments.c',
  'batch.c',
  'chains/view.c',
  'commands/diff.c',
  'commands/encode.c',
  'objects/der.c',
  'objects/document.c',
  'base/file.c',
  'objects/load.c',
  'objects/pem.c',
  'source.c',
  'base/walk.c',
  'chains/inquiry.c',
  'base/json.c',
  'commands/lint.c',
  'main.c',
  'base/output.c',
  'base/progress.c',
  'resources.c',
  'commands/show.c',
  'commands/verify.c',
)

if jansson.found()
  command = executable('rfc3779', command_sources, list_reader_sources,
    include_directories: private_includes,
    dependencies: [rfc3779_dep, jansson],
    install: true,
    install_rpath: install_rpath,
  )
endif
